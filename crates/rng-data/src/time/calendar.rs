//! The Gregorian calendar, with days counted from 1970-01-01.

use std::ops::Range;

use super::{DAY, HOUR, MINUTE, Nanos, SECOND};

fn days_before_year(year: i64) -> i64 {
    let leap_days = |year: i64| (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
    365 * (year - 1970) + leap_days(year) - leap_days(1970)
}

fn month_lengths(year: i64) -> [i64; 12] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// The number of a date, if there is such a date.
pub(crate) fn day_number(year: u16, month: u8, day: u8) -> Option<i64> {
    let (lengths, month) = (month_lengths(year.into()), usize::from(month).checked_sub(1)?);
    let exists = year > 0 && (1..=*lengths.get(month)?).contains(&day.into());
    exists.then(|| {
        days_before_year(year.into()) + lengths[..month].iter().sum::<i64>() + i64::from(day) - 1
    })
}

/// The times of the years 1 to 9999.
pub(crate) const YEARS: Range<Nanos> = -719_162 * DAY..2_932_897 * DAY;

/// The year, month and day of a time within [`YEARS`].
pub(super) fn date_of(time: Nanos) -> (u16, u8, u8) {
    let days = time.div_euclid(DAY) as i64;
    let mut year = 1971 + days / 365 + i64::from(days < 0);
    while days_before_year(year) > days {
        year -= 1;
    }
    let (mut month, mut day) = (0, days - days_before_year(year));
    while day >= month_lengths(year)[month] {
        day -= month_lengths(year)[month];
        month += 1;
    }
    (year as u16, month as u8 + 1, day as u8 + 1)
}

/// A time within [`YEARS`], as in "2026-03-14 23:03:34".
pub(crate) fn spell_moment(time: Nanos) -> String {
    let (year, month, day) = date_of(time);
    format!("{year:04}-{month:02}-{day:02} {}", spell_clock(time.rem_euclid(DAY)))
}

/// A length of time, as in "26:03:34.5".
pub(crate) fn spell_clock(time: Nanos) -> String {
    let (sign, time) = (if time < 0 { "-" } else { "" }, time.abs());
    let (hours, minutes, seconds) = (time / HOUR, time / MINUTE % 60, time / SECOND % 60);
    let fraction = format!(".{:09}", time % SECOND);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{sign}{hours:02}:{minutes:02}:{seconds:02}{fraction}")
}
