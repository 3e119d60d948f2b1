//! The committed header is what cbindgen makes of `src/ffi`.

use std::{env, fs};

fn generate() -> String {
    let mut config = cbindgen::Config::from_file("include/cbindgen.toml").unwrap();
    let [major, minor, patch] = [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ];
    config.after_includes = Some(format!(
        "
/** The version of this header; swh_version() gives that of the running library. */
#define SWH_VERSION \"{major}.{minor}.{patch}\"
#define SWH_VERSION_MAJOR {major}
#define SWH_VERSION_MINOR {minor}
#define SWH_VERSION_PATCH {patch}
#define SWH_VERSION_NUMBER (SWH_VERSION_MAJOR * 1000000 + SWH_VERSION_MINOR * 1000 + SWH_VERSION_PATCH)

/** The magnetic constant in T m/A, taken as 4 pi 1e-7. */
#define SWH_MU0 {:e}",
        swhyst::MU0
    ));
    // The order of the files is the order of the header.
    let files = ["status", "material", "object", "stepping", "formulas"];
    let builder =
        files.iter().fold(cbindgen::Builder::new().with_config(config), |builder, file| {
            builder.with_src(format!("src/ffi/{file}.rs"))
        });
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_header_has_not_drifted() {
    let generated = generate();
    if env::var_os("SWHYST_WRITE_HEADER").is_some() {
        fs::write("include/swhyst.h", &generated).unwrap();
    }
    let committed = fs::read_to_string("include/swhyst.h").unwrap();
    assert!(committed == generated, "include/swhyst.h is out of date; run `make header`");
}
