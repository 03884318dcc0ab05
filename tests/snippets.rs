//! Compiles and runs the Rust in the docs.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    rust: "docs/rust.md",
    platforms: "docs/platforms.md",
    randomness: "docs/reference/1-randomness.md",
    early: "docs/reference/2-early-generators.md",
    congruential: "docs/reference/3-congruential.md",
    registers: "docs/reference/4-shift-registers.md",
    streams: "docs/reference/5-seeds-and-streams.md",
    uniformity: "docs/reference/6-uniformity.md",
    independence: "docs/reference/7-independence.md",
    variates: "docs/reference/8-variates.md",
    fitting: "docs/reference/9-fitting.md",
    fewer_runs: "docs/reference/10-fewer-runs.md",
}
