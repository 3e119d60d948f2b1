//! Numbers with units, such as `"50 mT"`.

use crate::error::{fail, quoted};
use crate::{MU0, Result};

const OERSTED: f64 = 1e-4 / MU0;

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// H in A/m. Tesla and gauss stand for μ0·H.
    Field,
    /// M in A/m. Tesla stands for μ0·M.
    Magnetization,
    /// In J/m³.
    EnergyDensity,
    /// In degrees.
    Angle,
    /// No unit.
    Number,
}

impl Quantity {
    /// The accepted units, with the size of each.
    pub fn units(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Field => &[
                ("A/m", 1.0),
                ("kA/m", 1e3),
                ("MA/m", 1e6),
                ("A/cm", 1e2),
                ("T", 1.0 / MU0),
                ("mT", 1e-3 / MU0),
                ("uT", 1e-6 / MU0),
                ("Oe", OERSTED),
                ("kOe", 1e3 * OERSTED),
                ("G", OERSTED),
                ("kG", 1e3 * OERSTED),
            ],
            Self::Magnetization => &[
                ("A/m", 1.0),
                ("kA/m", 1e3),
                ("MA/m", 1e6),
                ("T", 1.0 / MU0),
                ("mT", 1e-3 / MU0),
                ("emu/cm3", 1e3),
                ("emu/cc", 1e3),
            ],
            Self::EnergyDensity => {
                &[("J/m3", 1.0), ("kJ/m3", 1e3), ("MJ/m3", 1e6), ("erg/cm3", 0.1), ("erg/cc", 0.1)]
            }
            Self::Angle => &[("deg", 1.0), ("°", 1.0)],
            Self::Number => &[],
        }
    }

    /// The size of one unit. Letter case matters only where it tells milli from mega.
    pub fn unit(self, name: &str) -> Option<f64> {
        let name = name.replace(['µ', 'μ'], "u").replace('³', "3").replace(['^', ' '], "");
        let same = |known: &str| {
            known.eq_ignore_ascii_case(&name)
                && (!known.starts_with(['m', 'M']) || known[..1] == name[..1])
        };
        self.units().iter().find(|(known, _)| same(known)).map(|&(_, size)| size)
    }

    /// Reads a number with or without a unit. `name` is what to call it in an error.
    pub fn parse(self, name: &str, text: &str) -> Result<f64> {
        let (number, unit) = split(text.trim());
        let Ok(number) = number.parse::<f64>() else {
            return fail!(
                Parameter,
                "{name} is {}, which does not start with a number",
                quoted(text)
            );
        };
        match self.unit(unit) {
            _ if unit.is_empty() => Ok(number),
            // Anything this large is out of every range, and must not overflow here.
            Some(size) => Ok(number.clamp(-1e300, 1e300) * size),
            None => fail!(Parameter, "{name} is {}: {}", quoted(text), self.advice(unit)),
        }
    }

    fn advice(self, unit: &str) -> String {
        let names: Vec<&str> = self.units().iter().map(|&(name, _)| name).collect();
        if unit.starts_with(',') {
            "write the number with a decimal point and no commas".into()
        } else if self == Self::Number {
            "it takes a plain number, with no unit".into()
        } else if self == Self::Magnetization && ["G", "kG"].contains(&unit) {
            "gauss may mean M or 4*pi*M; write emu/cm3 for the first, or mT (10 G each) for the second".into()
        } else {
            format!("the unit {} is unknown; use one of {}", quoted(unit), names.join(", "))
        }
    }
}

/// Splits after the number. An `e` belongs to it only before digits, as `480emu/cm3` shows.
fn split(text: &str) -> (&str, &str) {
    let digits = |from: usize, also: &str| {
        text[from..]
            .find(|c: char| !c.is_ascii_digit() && !also.contains(c))
            .map_or(text.len(), |at| from + at)
    };
    let mut end = digits(0, "+-.");
    if text[end..].starts_with(['e', 'E']) && digits(end + 1, "+-") > end + 1 {
        end = digits(end + 1, "+-");
    }
    (&text[..end], text[end..].trim_start())
}
