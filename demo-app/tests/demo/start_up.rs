//! The real program, as a newcomer starts it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::client::{FORBIDDEN, UNAUTHORIZED};

fn demo() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_demo-app"));
    command.env("PORT", "0");
    for name in ["HOST", "DATABASE_URL", "JWT_SECRET"] {
        command.env_remove(name);
    }
    command
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
#[cfg(unix)]
fn the_printed_curl_lines_work_as_pasted() {
    for secret in ["", "short"] {
        let mut command = demo();
        command
            .env("JWT_SECRET", secret)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut running = Running(command.spawn().unwrap());
        let printed = BufReader::new(running.0.stdout.as_mut().unwrap()).lines();
        let curls = printed
            .map(Result::unwrap)
            .filter(|line| line.starts_with("curl "));
        let answers: Vec<_> = (curls.take(3))
            .map(|line| {
                Command::new("sh")
                    .args(["-c", &line])
                    .env("no_proxy", "*")
                    .output()
            })
            .map(|output| String::from_utf8(output.unwrap().stdout).unwrap())
            .collect();

        assert_eq!(
            answers[0],
            format!("{UNAUTHORIZED} 401\n"),
            "is curl installed?"
        );
        assert!(answers[1].starts_with(r#"{"users":9,"#) && answers[1].ends_with(" 200\n"));
        assert_eq!(answers[2], format!("{FORBIDDEN} 403\n"));
    }
}

#[test]
fn a_bad_setting_stops_the_start_and_is_named() {
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let taken = taken.local_addr().unwrap().port().to_string();
    for (name, value) in [
        ("PORT", "http"),
        ("PORT", &taken),
        ("DATABASE_URL", "demo.db"),
    ] {
        let output = demo().env(name, value).output().unwrap();
        assert!(!output.status.success());
        assert!(String::from_utf8(output.stderr).unwrap().contains(name));
    }
}
