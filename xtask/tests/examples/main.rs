//! Every worked example of the course notes: its numbers asserted, and its output in a snapshot.
//!
//! The numbers were computed apart from this project, so accepting a wrong snapshot cannot pass.

mod generators;
mod tests;
mod variates;

use xtask::shell;

/// A transcript of commands, each checked as it is added.
#[derive(Default)]
struct Example(String);

impl Example {
    /// The output holds these items in order. A number matches to the digits given, and in
    /// anything else `_` stands for a space.
    fn shows(self, line: &str, expected: &str) -> Self {
        let output = shell::run(line).unwrap().transcript();
        self.noting(&format!("$ {line}"), output, expected)
    }

    /// The same for what the libraries compute.
    fn noting(self, title: &str, output: String, expected: &str) -> Self {
        let mut rest = output.as_str();
        for item in expected.split_whitespace() {
            let end = match item.parse::<f64>() {
                Ok(_) => find_number(rest, item),
                Err(_) => rest.find(&item.replace('_', " ")).map(|start| start + item.len()),
            };
            rest = &rest
                [end.unwrap_or_else(|| panic!("{title} does not go on to {item}:\n{output}"))..];
        }
        Self(format!("{}{title}\n{}\n\n", self.0, output.trim_end()))
    }

    /// The output is these values, one a line, and nothing else.
    fn gives(self, line: &str, expected: &str) -> Self {
        let output = String::from_utf8(shell::run(line).unwrap().output).unwrap();
        let values = output.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(values, expected, "{line}");
        self.noting(&format!("$ {line}"), values, "")
    }

    /// A generator's steps, its first integers, and its tail and period.
    fn walks(self, generator: &str, values: &str, (tail, period): (u64, u64)) -> Self {
        let analysis = shell::json(&format!("rng analyze {generator} --json")).unwrap();
        assert_eq!(
            [&analysis["tail"], &analysis["period"]],
            [&tail.to_string(), &period.to_string()]
        );
        let count = values.split(' ').count();
        let steps = if tail + period <= 60 { count.max((tail + period) as usize) } else { count };
        self.gives(&format!("rng generate {generator} --draw int -n {count}"), values).shows(
            &format!("rng generate {generator} -n {steps} --explain"),
            if tail + period <= 60 { "the_cycle_closes" } else { "" },
        )
    }
}

/// Where the first number that rounds to `expected` ends.
fn find_number(text: &str, expected: &str) -> Option<usize> {
    let (digits, exponent) = expected.split_once('e').unwrap_or((expected, "0"));
    let places = digits
        .split_once('.')
        .map(|(_, decimals)| decimals.len() as i32 - exponent.parse::<i32>().unwrap());
    let tolerance = places.map_or(0.0, |places| 0.55 * 10_f64.powi(-places));
    let is_part = |c: char| c.is_ascii_digit() || ".e-".contains(c);
    let mut words = text.split(|c| !is_part(c)).map(|word| word.trim_end_matches(['.', 'e']));
    let found = words.find(|word| {
        word.parse::<f64>().is_ok_and(|x| (x - expected.parse::<f64>().unwrap()).abs() <= tolerance)
    })?;
    Some(found.as_ptr().addr() - text.as_ptr().addr() + found.len())
}

/// Makes a test of each example, whose snapshot has the example's id for its name.
macro_rules! examples {
    ($($id:ident: $steps:expr;)*) => {$(
        #[test]
        fn $id() {
            let steps: fn(crate::Example) -> crate::Example = $steps;
            let transcript = steps(crate::Example::default()).0;
            insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
                insta::assert_snapshot!(stringify!($id).replace('_', "-"), transcript);
            });
        }
    )*};
}
use examples;

#[test]
fn a_number_matches_only_to_its_own_digits() {
    assert_eq!(find_number("D = 0.0224295.", "0.02243"), Some(13));
    assert_eq!(find_number("D = 0.0224295, n = 170", "0.022428"), None);
    assert_eq!(find_number("n = 170", "17"), None);
}
