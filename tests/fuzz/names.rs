//! The names of generators and distributions.
#![no_main]

use workspace_fuzz::run_for_numbers;

libfuzzer_sys::fuzz_target!(|name: &str| {
    // The fuzzer must not read whatever path it comes up with.
    if !name.to_lowercase().contains("file") {
        run_for_numbers(&["sample", "-n", "2", "--", name]);
        run_for_numbers(&["generate", "-n", "2", "--", name]);
    }
});
