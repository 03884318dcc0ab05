//! Words and numbers as a picture shows them.

/// Escapes whatever could steer a terminal, reorder its text, or is not allowed in XML.
pub(crate) fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_default().collect(),
        _ if c.is_control() => c.escape_default().collect(),
        _ => c.to_string(),
    };
    text.chars().map(shown).collect()
}

/// Lines of at most `width` characters, unless a word is longer.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut room) = (Vec::<String>::new(), 0);
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        if let Some(line) = lines.last_mut().filter(|_| length < room) {
            *line += &format!(" {word}");
            room -= length + 1;
        } else {
            lines.push(word.into());
            room = width.saturating_sub(length);
        }
    }
    lines
}

/// The shortest digits of `x`, with an exponent where they would be many.
pub(crate) fn exact(x: f64) -> String {
    let is_moderate = x == 0.0 || (1e-5..1e16).contains(&x.abs());
    if is_moderate { (x + 0.0).to_string() } else { format!("{x:e}") }
}

/// About six digits of `x`.
pub(crate) fn short(x: f64) -> String {
    let digits = match x.abs() {
        size if size < 1e15 && size.fract() == 0.0 => return exact(x),
        0.1..1e6 => format!("{x:.6}"),
        1e6..1e15 => format!("{x:.1}"),
        _ => format!("{x:.5e}"),
    };
    exact(digits.parse().unwrap_or(x))
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
