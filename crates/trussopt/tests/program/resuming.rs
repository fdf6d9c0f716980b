use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::{Desk, repository};

fn start(desk: &Desk, arguments: &str) -> Child {
    desk.command(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

fn send(signal: &str, child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {signal} {}", child.id())]).status().unwrap().success());
}

fn await_checkpoint(desk: &Desk, child: &mut Child) {
    while !desk.path("saved").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_search_stopped_again_and_again_equals_an_unbroken_one() {
    for solver in ["memetic", "memetic-blackbox", "al", "bean-generational"] {
        let desk = Desk::with("truss72-continuous");
        let search = format!("optimize model.ron --solver {solver} --evaluations 3000 --runs 2 --json");
        let (unbroken, mut stops) = (desk.run(&search, 0).0, 0);
        let resumed = loop {
            let output = desk.command(&format!("{search} --checkpoint saved --time-limit {stops}ms")).output().unwrap();
            let out = String::from_utf8(output.stdout).unwrap();
            if !out.contains(r#""stop_reason":"time""#) {
                break out;
            }
            stops += 1;
        };
        assert!(stops > 0 && resumed == unbroken, "{solver}");
    }
}

#[test]
fn a_search_killed_at_random_equals_an_unbroken_one() {
    let (desk, mut random) = (Desk::with("truss25-discrete"), ga_core::Random::new(1));
    let search = "optimize model.ron --solver apm --evaluations 1500000 --json";
    let unbroken = start(&desk, search);
    for _ in 0..3 {
        let mut child = start(&desk, &format!("{search} --checkpoint saved"));
        std::thread::sleep(Duration::from_secs_f64(random.between(0.8, 1.4)));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(
        desk.run(&format!("{search} --checkpoint saved"), 0).0.as_bytes(),
        unbroken.wait_with_output().unwrap().stdout
    );
}

#[test]
fn a_signal_saves_prints_the_best_design_and_exits_with_130() {
    for signal in ["INT", "TERM"] {
        let desk = Desk::with("king-post");
        let mut child =
            start(&desk, "optimize model.ron --solver apm --evaluations 9999999999 --checkpoint saved --json");
        await_checkpoint(&desk, &mut child);
        send(signal, &child);
        let output = child.wait_with_output().unwrap();
        let shown: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((output.status.code(), shown["stop_reason"].as_str()), (Some(130), Some("interrupted")));
        let saved = desk.json("optimize model.ron --checkpoint saved --time-limit 0", 0);
        assert_eq!((&saved["evaluations"], &saved["mass"]), (&shown["evaluations"], &shown["mass"]));
    }
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused_and_kept() {
    let (desk, search) = (Desk::with("king-post"), "optimize model.ron --checkpoint saved");
    desk.run(search, 0);
    let sound = std::fs::read(desk.path("saved")).unwrap();
    assert!(desk.run(&format!("{search} --seed 2"), 2).1.contains("--seed 1"));
    let mut flipped = sound.clone();
    flipped[sound.len() / 2] ^= 1;
    for damaged in [&flipped, &sound[..sound.len() - 1], &sound[..25], &[]] {
        desk.write("saved", damaged);
        assert!(desk.run(search, 2).1.contains("damaged"));
        assert_eq!(std::fs::read(desk.path("saved")).unwrap(), damaged);
    }
    desk.write("saved", sound);
    desk.edit("[0, -60]", "[0, -61]");
    assert!(desk.run(search, 2).1.contains("another model"));
}

#[test]
fn checkpoints_of_format_1_still_resume() {
    for solver in ["memetic", "memetic-blackbox", "apm", "al"] {
        let desk = Desk::with("king-post");
        std::fs::copy(repository("tests/formats/model-1.ron"), desk.path("model.ron")).unwrap();
        std::fs::copy(repository(&format!("tests/formats/checkpoint-1-{solver}")), desk.path("saved")).unwrap();
        // The model states no restraints, so its designs now fail.
        let stored = desk.json("optimize model.ron --checkpoint saved --time-limit 0", 3);
        assert!(stored["stop_reason"] == "time" && stored["solver"] == solver);
        let resumed = desk.json("optimize model.ron --checkpoint saved", 3);
        assert!(resumed["evaluations"].as_u64() > stored["evaluations"].as_u64());
        assert!(resumed["max_utilization"].as_f64() < stored["max_utilization"].as_f64());
    }
}

/// It is held up on reading its model from a pipe that nobody writes to.
#[test]
fn a_signal_is_answered_whatever_the_program_is_doing_and_a_second_ends_it() {
    let desk = Desk::with("king-post");
    assert!(Command::new("mkfifo").arg(desk.path("pipe.ron")).status().unwrap().success());
    let mut child = desk.command("optimize pipe.ron").stderr(Stdio::piped()).spawn().unwrap();
    // This returns once the program has opened the other end.
    let _pipe = std::fs::File::options().write(true).open(desk.path("pipe.ron")).unwrap();
    send("INT", &child);
    let answer = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(answer.contains("Interrupt again to quit"), "{answer}");
    send("INT", &child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
