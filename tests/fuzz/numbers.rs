//! Integers and decimals as they are typed in flags and parameters.
#![no_main]

use workspace_fuzz::run_for_numbers;

libfuzzer_sys::fuzz_target!(|number: &str| {
    let (seed, skip) = (format!("--seed={number}"), format!("--skip={number}"));
    run_for_numbers(&["generate", "lcg:a=5,c=1,m=2^64", "-n", "1", &seed, &skip]);
    run_for_numbers(&["sample", "-n", "1", &format!("normal:mean={number}")]);
});
