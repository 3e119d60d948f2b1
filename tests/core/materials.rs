//! Material files and units.

use crate::support::*;
use proptest::prelude::*;
use std::f64::consts::PI;
use swhyst::{ErrorKind, Material, Params};

#[test]
fn strings_carry_units() {
    for hk in ["50 mT", "0.05T", "500 Oe", "0.5 kOe", "500 G", "5e4 µT", " 500oe "] {
        let material = parse(&format!("ms = 1; hk = '{hk}'")).unwrap();
        assert_near(material.hk(), 125e3 / PI, 1e-9, hk);
    }
    for ms in ["480 emu/cm3", "480emu/cm³", "480 kA/m", "0.48 MA/m", "480000"] {
        assert_near(parse(&format!("ms = '{ms}'; hk = 1")).unwrap().ms(), 480e3, 1e-9, ms);
    }
    for k in ["12e3", "'12 kJ/m3'", "'1.2e5 erg/cm^3'"] {
        assert_near(parse(&format!("ms = 480e3; k = {k}")).unwrap().hk(), 125e3 / PI, 1e-9, k);
    }
}

#[test]
fn a_file_may_have_comments_a_byte_order_mark_and_windows_line_ends() {
    let material = Material::parse("\u{feff}# a sample\r\nms = 2 # A/m\r\n\r\nhk = 3\r\n").unwrap();
    assert_eq!(*material.params(), Params::new(2.0, 3.0));
}

#[test]
fn a_bad_material_is_refused_by_name() {
    let whole = [
        ("", "ms is missing"),
        ("ms = 1", "hk is missing"),
        ("ms = 1; hk = 1; k = 1", "both hk and k"),
        ("ms = 0; hk = 1", "ms is 0.0"),
        ("ms = 1; hk = -3", "hk is -3.0"),
        ("ms = nan; hk = 1", "NaN"),
        ("ms = 1; hk = inf", "inf"),
        ("ms = 1; hk = '1e999 T'", "hk"),
        ("ms = 1e-20; k = 1e60", "from k and ms"),
        ("ms = 1; hk = '50 furlongs'", "furlongs"),
        ("ms = 1; hk = '50 MT'", "MT"),
        ("ms = 1; hk = '1,5 T'", "decimal point"),
        ("ms = '480 G'; hk = 1", "gauss"),
        ("ms = [1]; hk = 1", "ms is a TOML array"),
    ];
    let added = [
        ("Hk = 1", "unknown key \"Hk\""),
        ("[material]", "unknown key \"material\""),
        ("axes = 'diagonal'", "\"textured\""),
        ("angle_deg = 10", "angle_deg needs"),
        ("texture_deg = 10", "texture_deg needs"),
        ("axes = 'textured'", "texture_deg is missing"),
        ("hk_spread = 1.6", "hk_spread is 1.6"),
        ("hk_spread = '10 %'", "no unit"),
        ("chi = -1", "chi is -1.0"),
        ("directions = 2.5", "directions"),
        ("directions = 0", "directions is 0"),
        ("directions = 9; axes = 'aligned'", "directions"),
        ("method = 'explicit'; hk_spread = 0.1", "hk_spread"),
        ("method = 'explicit'; alpha = 0.1", "alpha"),
        ("method = 'explicit'; axes = 'planar'", "planar"),
    ];
    let added = added.map(|(keys, cause)| (format!("ms = 1; hk = 1; {keys}"), cause));
    for (keys, cause) in
        whole.map(|(keys, cause)| (keys.to_string(), cause)).into_iter().chain(added)
    {
        let error = parse(&keys).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Parameter, "{keys}");
        assert!(error.to_string().contains(cause), "{keys}: {error}");
    }
}

#[test]
fn text_that_is_not_toml_is_refused_with_its_line() {
    let nested = format!("ms = {}", "[".repeat(100_000));
    for (text, cause) in [
        ("ms = 1\nhk = 50 mT", "line 2"),
        ("ms = 1\nms = 2", "line 2"),
        (&nested, "line 1"),
        (&"#".repeat(2 << 20), "the limit"),
    ] {
        let error = Material::parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.to_string().contains(cause) && error.to_string().len() < 400, "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn parameters_survive_their_toml_to_the_bit(ms in 1e-9..1e9f64, hk in 1e-9..1e9f64, keys in any_of(&[CONTINUOUS, EXPLICIT, VECTOR])) {
        let mut params = *reduced(keys).params();
        (params.ms, params.hk) = (Some(ms), Some(hk));
        prop_assert_eq!(Params::from_toml(&params.to_toml()).unwrap(), params);
    }

    #[test]
    fn any_value_is_read_or_refused_by_name(
        key in proptest::sample::select(Params::KEYS), text in "[-+.eE0-9]{0,6}[ µ°mMkTAOeG/^3³é]{0,4}"
    ) {
        if let Err(error) = Params::default().set(key, &text) {
            prop_assert!(error.to_string().starts_with(key));
        }
    }
}
