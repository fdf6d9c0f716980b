//! The submission script, against a stand-in for `sbatch` that notes its arguments.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// What `sbatch` is given for a job of 1,041 tasks, of which those in `finished` are done.
fn submissions(options: &str, finished: impl Iterator<Item = u32>) -> Vec<String> {
    let desk = tempfile::tempdir().unwrap();
    let job = desk.path().join("job");
    let mut write = Command::new(env!("CARGO_BIN_EXE_xtask"));
    assert!(write.args(["slurm", "trusses", "--shards", "1041", "--out"]).arg(&job).output().unwrap().status.success());
    for task in finished {
        std::fs::write(job.join(format!("logs/shard-{task}.done")), "").unwrap();
    }
    let sbatch = desk.path().join("sbatch");
    std::fs::write(&sbatch, "#!/bin/sh\necho \"$*\" >&2\necho 42\n").unwrap();
    std::fs::set_permissions(&sbatch, std::fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", desk.path().display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh").arg(job.join("submit.sh")).args(options.split(' ')).env("PATH", path).output();
    String::from_utf8(output.unwrap().stderr).unwrap().lines().map(String::from).collect()
}

#[test]
fn the_merge_waits_for_the_array_whatever_options_are_given() {
    for options in ["--dependency=afterok:7 --time=5 --array=1-20%5", "-d afterok:7 -a%5 --time=5"] {
        let expected = [
            "--parsable --array=1,3-9,11-1041%5 --dependency=afterok:7 --time=5 array.sbatch",
            "--parsable --dependency=afterany:42 --time=5 merge.sbatch",
        ];
        assert_eq!(submissions(options, [2, 10].into_iter()), expected);
    }
    assert_eq!(submissions("-dafterok:7", 1..=1041), ["--parsable --dependency=afterok:7 merge.sbatch"]);
    assert!(matches!(&submissions("--array=3", 0..0)[..], [only] if only.contains("chooses the tasks")));
}
