//! What cannot be read without guessing is refused, with its cause and the flag that settles it.

use crate::harness::{Folder, assert_close, csv, cycle, lines};
use crate::oracle::{Random, ramp};

/// Checks a refusal, and that the flags then give the right coercivity.
#[track_caller]
fn settles(file: &str, parts: &[&str], flags: &str) {
    let folder = Folder::with(file);
    assert_eq!(folder.refuses("inspect data", parts).stdout, "");
    let json = folder.succeeds(&format!("inspect data --json {flags}")).json();
    assert_close(&json["loops"][0]["hc"], ramp::HC, 1e-3);
}

#[test]
fn units_are_never_guessed() {
    settles(&csv("H,M", &ramp::readings()), &["no unit", "--field-unit"], "--field-unit A/m");
    settles(&csv("H (V),M", &ramp::readings()), &["\"V\"", "--field-unit"], "--field-unit A/m");
    settles(&csv("h (ma/m),m", &ramp::readings()), &["\"ma/m\""], "--field-unit A/m");
    for label in ["H x 1000 (A/m)", "H (A/m) ×10³", "H / 100 A/m"] {
        settles(
            &csv(&format!("{label},M"), &ramp::readings()),
            &["unknown unit"],
            "--field-unit A/m",
        );
    }
    let folder = Folder::with(csv("H (A/m),M (a.u.)", &ramp::readings()));
    let outcome = folder.succeeds("inspect data --json");
    assert!(outcome.says("--moment-unit").json()["moment_unit"].is_null());
    folder.refuses("inspect data --moment-unit G", &["--moment-unit", "emu/cm3"]);
    folder.refuses("inspect data --volume 1", &["--moment-unit"]);
}

#[test]
fn columns_are_never_guessed() {
    let rows = |row: fn(f64, f64) -> String| lines(&ramp::readings(), row);
    let two = rows(|h, m| format!("{h},{m},{}", 2.0 * m));
    let parts = ["M cold", "M warm", "--moment-column"];
    settles(&format!("H (A/m),M cold (emu),M warm (emu)\n{two}"), &parts, "--moment-column warm");
    let flags = "--field-unit A/m --field-column 1 --moment-column 2";
    settles(&two, &["3 columns", "--field-column"], flags);
    let swapped = rows(|h, m| format!("{m},{h}"));
    settles(&swapped, &["--field-column"], "--field-unit A/m --field-column 2");
    Folder::with("0,5.0\n1,-5.0\n2,5.0\n").refuses("run data --field-unit T", &["--field-column"]);

    let folder = Folder::with(ramp::csv());
    folder.refuses("inspect data --moment-column 3", &["names no column", "moment (Am2)"]);
    folder.refuses("inspect data --field-column 0", &["names no column"]);
    folder.refuses("inspect data --field-column 2 --moment-column 2", &["same column"]);
}

#[test]
fn commas_are_never_guessed() {
    let rows = lines(&ramp::readings(), |h, m| format!("{};{:.0}", h / 1e3, m * 1e11));
    let rows = rows.replace(';', ",000;").replace("\n0,000", "\n0").replace("\n-0,000", "\n0");
    let file = format!("H (kA/m);M (A/m)\n{rows}");
    settles(&file, &["\"200,000\" on line 2", "--decimal"], "--decimal comma");
    settles(&file, &["thousands"], "--decimal point --field-unit A/m");

    let folder = Folder::with("1,5\n-2,5\n");
    folder.refuses("run data --field-unit A/m", &["one number or two", "--decimal", "--delimiter"]);
    assert_eq!(folder.succeeds("run data --field-unit A/m --decimal comma").rows()[0][0], 1.5);
    assert_eq!(folder.succeeds("run data --field-unit A/m --delimiter comma").rows()[0][0], 1.0);
    Folder::with(ramp::csv().replace('.', ",")).refuses("inspect data", &["no header fits"]);
}

#[test]
fn what_is_not_a_loop() {
    let files: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b"H (Oe),M (emu)\n", "no table"),
        (b"PK\x03\x04....", "spreadsheet"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03", "not text"),
        (b"H (Oe)\n1\n2\n", "none of moments"),
        (b"H (Oe),M (emu)\n1,1\n2,2\n3,3\n4,4\n", "no loop"),
        (b"H (Oe),M (emu)\n1,1\n2,a\n3,b\n4,c\n5,d\n6,2\n7,3\n", "line 3"),
    ];
    for (file, cause) in files {
        Folder::with(file).refuses("inspect data", &["data: ", cause]);
    }
    Folder::with(csv("H (T),M (T)", &cycle(1.0, 9, |_| 0.0))).refuses("fit data", &["do not vary"]);
    Folder::with(csv("H (T),M (T)", &cycle(1.0, 2, |h| h))).refuses("fit data", &["a fit needs"]);
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let folder = Folder::new();
    std::fs::File::create(folder.0.join("data")).unwrap().set_len((256 << 20) + 1).unwrap();
    folder.refuses("inspect data", &["256 MiB"]);
    folder.write("data", "1\n".repeat(5_000_001));
    folder.refuses("inspect data", &["5000000 lines"]);
    folder.write("data", "");
}

#[test]
fn damaged_files_give_a_result_or_a_message() {
    let pieces =
        [",", ";", "\t", " ", "\n", "\"", "(", ")", "/", "-", "0", "e-300", "e29", "µ", "#"];
    let clean = csv("title\nH (Oe),M (emu)", &cycle(3.0, 3, f64::signum).repeat(2));
    let (folder, mut random) = (Folder::new(), Random(1));
    for _ in 0..300 {
        let mut file = clean.clone().into_bytes();
        for _ in 0..=random.below(8) {
            let at = random.below(file.len());
            let end = file.len().min(at + random.below(12));
            file.splice(at..end, pieces[random.below(pieces.len())].bytes());
        }
        folder.write("data", file);
        let outcome = folder.run("inspect data");
        assert!(matches!(outcome.code, Some(0 | 1)), "{}", outcome.stderr);
        assert!(
            !outcome.stdout.contains("NaN") && !outcome.stdout.contains("inf"),
            "{}",
            outcome.stdout
        );
    }
}
