//! Running the command in a folder of its own.

use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const MU0: f64 = 4e-7 * std::f64::consts::PI;
pub const OERSTED: f64 = 1e-4 / MU0;

/// An empty folder named after the running test.
pub struct Folder(pub PathBuf);

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("cli").join(test);
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A folder with one file, `data`.
    pub fn with(content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("data", content);
        folder
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_swhyst"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.stderr);
        outcome
    }

    /// Checks for a plain refusal whose message has each of these parts.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, parts: &[&str]) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(1), "{arguments}: {}", outcome.stderr);
        let (_, error) = outcome.stderr.split_once("error: ").unwrap();
        parts.iter().for_each(|part| assert!(error.contains(part), "no {part:?} in {error}"));
        outcome
    }
}

impl Outcome {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The rows under the CSV header.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        self.stdout.lines().skip(1).map(row).collect()
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        assert!(self.stderr.contains(part), "no {part:?} in {}", self.stderr);
        self
    }

    #[track_caller]
    pub fn omits(&self, part: &str) -> &Self {
        assert!(!self.stderr.contains(part), "{part:?} in {}", self.stderr);
        self
    }
}

#[track_caller]
pub fn assert_near(value: impl Into<Value>, expected: f64, tolerance: f64) {
    let value: Value = value.into();
    let near = value.as_f64().is_some_and(|value| (value - expected).abs() <= tolerance);
    assert!(near, "{value} is not within {tolerance:e} of {expected}");
}

/// Within a share of the expected value.
#[track_caller]
pub fn assert_close(value: &Value, expected: f64, share: f64) {
    assert_near(value.clone(), expected, share * expected.abs());
}

/// One line for each reading.
pub fn lines(readings: &[(f64, f64)], line: impl Fn(f64, f64) -> String) -> String {
    readings.iter().map(|&(h, m)| line(h, m) + "\n").collect()
}

/// A header, then the readings as they are.
pub fn csv(header: &str, readings: &[(f64, f64)]) -> String {
    format!("{header}\n{}", lines(readings, |h, m| format!("{h:?},{m:?}")))
}

/// From the peak to its negative and back, with the middle tip measured twice.
pub fn cycle(peak: f64, steps: i32, descending: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let fields = (-steps..=steps).rev().map(|step| peak * f64::from(step) / f64::from(steps));
    let down: Vec<_> = fields.map(|h| (h, descending(h))).collect();
    down.iter().copied().chain(down.iter().map(|&(h, m)| (-h, -m))).collect()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
