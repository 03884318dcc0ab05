//! Tables of times, bounds and counts, read by the library with each set of options.
#![no_main]

use rng_data::{Clock, Input, Observations, ReadOptions, Unit};

/// The options that the bits of `choice` pick.
fn options(choice: u8) -> ReadOptions {
    let (mut options, two) = (ReadOptions::default(), Some(["1".into(), "2".into()]));
    match choice & 7 {
        0 => options.column = Some("1".into()),
        1 => options.frequency = Some("2".into()),
        2 => options.event = Some("2".into()),
        3 => options.between = two,
        4 => options.elapsed = two,
        5 => options.missing = vec!["-99".into()],
        _ => {}
    }
    options.clock = Clock::ALL.get(usize::from(choice >> 3 & 7)).copied();
    options.unit = (choice >> 6 == 1).then_some(Unit::Days);
    options
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let Ok(loaded) = Input::new("file", file).sample(&options(choice)) else { return };
    assert!(!loaded.notes.concat().contains(char::is_control));
    assert!(loaded.data.timestamps.is_sorted_by_key(|event| event.seconds));
    match loaded.data.observations {
        Observations::Values(values) => assert!(values.iter().all(|x| x.is_finite())),
        Observations::Records(records) => {
            for record in records {
                assert!(record.low <= record.high && record.weight > 0);
                assert!(record.low.is_finite() || record.high.is_finite());
            }
        }
    }
});
