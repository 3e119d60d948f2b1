//! Files are written whole or not at all, and never over an input.

use crate::harness::Folder;
use crate::oracle::ramp;
use std::process::Stdio;

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(ramp::csv());
    folder.write("m.toml", "ms = 1\nhk = 1\n");
    folder.refuses("run data --plot ./data", &["is an input"]);
    folder.refuses("fit data --ms 1e5 --out data", &["is an input"]);
    folder.refuses("loop --material m.toml --plot m.toml", &["is an input"]);
    folder.refuses("fit data --ms 1e5 --out a --spice a", &["two outputs"]);
    assert_eq!(folder.read("data"), ramp::csv());
    assert_eq!(folder.names(), ["data", "m.toml"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed() {
    let folder = Folder::with(ramp::csv());
    std::os::unix::fs::symlink("data", folder.0.join("link")).unwrap();
    folder.refuses("run data --plot link", &["is an input"]);
    folder.succeeds("loop --plot link");
    assert!(folder.read("data").starts_with("<svg"));
}

#[cfg(target_os = "linux")]
#[test]
fn nor_is_standard_input_or_a_read_only_file() {
    let folder = Folder::with(ramp::csv());
    let file = std::fs::File::open(folder.0.join("data")).unwrap();
    let piped =
        folder.command("run - --plot data").stdin(file.try_clone().unwrap()).output().unwrap();
    assert!(String::from_utf8(piped.stderr).unwrap().contains("is an input"));
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
    folder.refuses("loop --plot data", &["read-only"]);
    assert_eq!(folder.read("data"), ramp::csv());
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let folder = Folder::with(ramp::csv());
    folder.write("old", "kept");
    folder.refuses("fit data --ms 1e5 --out old --plot absent/p.svg", &["absent/p.svg"]);
    folder.refuses("fit data --ms 1e5 --out old --plot .", &["folder"]);
    folder.refuses("run absent --plot old", &["absent"]);
    // Here the plot is ready before the material proves invalid.
    folder
        .refuses("fit data --ms 1e-20 --hk-spread 0 --fit-alpha --plot old --out new", &["alpha"]);
    assert_eq!(folder.read("old"), "kept");
    assert_eq!(folder.names(), ["data", "old"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut command = Folder::new().command("loop --steps 20000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[cfg(unix)]
#[test]
fn a_files_name_stays_text() {
    let (folder, name) = (Folder::new(), "<b>&\n.end\u{1b}");
    folder.write(name, ramp::csv());
    let mut command = folder.command("fit --hk-spread 0 --ms 1e5 --plot p --out m --spice s");
    assert!(command.arg(name).output().unwrap().status.success());
    assert!(folder.read("p").contains("&lt;b&gt;&amp; .end :"));
    assert!(
        folder.read("s").lines().all(|line| line.starts_with("* ") || line.starts_with(".model"))
    );
    folder.succeeds("loop --material m");
}
