//! Runs the docs' `bash` blocks in a real shell. Those with `#SBATCH` run as an array job would.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

#[test]
fn the_scripts_in_the_docs_run_and_their_shards_join() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/clusters.md"))
            .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_rng")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let has_parallel = Command::new("parallel").arg("--version").output().is_ok();
    let scripts: Vec<&str> =
        page.split("```bash\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(scripts.iter().any(|script| script.contains("cmp ")));
    for script in scripts.into_iter().filter(|script| has_parallel || !script.contains("parallel "))
    {
        let last =
            script.split_once("--array=0-").map_or("0", |(_, rest)| rest.lines().next().unwrap());
        for task in 0..=last.parse::<u32>().unwrap() {
            let mut shell = Command::new("bash");
            shell.args(["-eo", "pipefail", "-c", script]).current_dir(&folder);
            let output = shell
                .env("PATH", &path)
                .env("SLURM_ARRAY_TASK_ID", task.to_string())
                .output()
                .unwrap();
            assert!(output.status.success(), "{script}\n{output:?}");
        }
    }
}
