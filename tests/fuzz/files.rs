//! Data files, in every format that is told by content.
#![no_main]

use workspace_fuzz::run;

const COMMANDS: [&[&str]; 13] = [
    &["test", "ljung-box"],
    &["test", "ks", "--column", "2", "--dist", "normal:mean=0,sd=1"],
    &["test", "mean", "--decimal", "comma"],
    &["test", "independence"],
    &["test", "independence", "--columns", "1,2"],
    &["recover"],
    &["plot", "ecdf", "--frequency", "2"],
    &["plot", "histogram", "--between", "1,2"],
    &["plot", "ecdf", "--elapsed", "1,2", "--event", "3"],
    &["plot", "histogram", "--clock", "time-of-day", "--missing", "-99"],
    &["plot", "scatter"],
    &["test", "mean", "--input", "bits"],
    &["fit", "--dist", "exponential", "--alpha", "0.5"],
];

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    run(COMMANDS[file.len() % COMMANDS.len()], file);
});
