//! A material's parameters as the user gave them, and their TOML form.

use super::units::Quantity;
use crate::Result;
use crate::error::{fail, quoted};
use std::fmt::Write;

/// Longer text is not a material file.
const MAX_TEXT: usize = 1 << 20;

/// How the easy axes are distributed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Uniformly in space.
    #[default]
    Random,
    /// All along (cos, sin, 0) of `angle_deg`.
    Aligned,
    /// Uniformly in the xy plane.
    Planar,
    /// About x, with a Gaussian of width `texture_deg`.
    Textured,
}

impl Axes {
    const ALL: [Self; 4] = [Self::Random, Self::Aligned, Self::Planar, Self::Textured];

    /// The name in a material file.
    pub fn name(self) -> &'static str {
        ["random", "aligned", "planar", "textured"][self as usize]
    }
}

/// Which formulas to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The Stoner–Wohlfarth model itself.
    #[default]
    Exact,
    /// The approximations of Savin and Koksharov, as printed.
    Explicit,
}

impl Method {
    const ALL: [Self; 2] = [Self::Exact, Self::Explicit];

    /// The name in a material file.
    pub fn name(self) -> &'static str {
        ["exact", "explicit"][self as usize]
    }
}

/// The keys of a material file, in SI. `None` is a key that was not given.
///
/// Start from [`Params::new`] or `Params::default()` and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Params {
    /// Saturation magnetization, A/m. Required.
    pub ms: Option<f64>,
    /// Anisotropy field, A/m; the median if there is a spread. Give this or `k`.
    pub hk: Option<f64>,
    /// Anisotropy constant, J/m³: Hk = 2K/(μ0·Ms).
    pub k: Option<f64>,
    /// How the easy axes are distributed.
    pub axes: Axes,
    /// For aligned axes, their angle from x toward y; 0 by default.
    pub angle_deg: Option<f64>,
    /// For textured axes, the width of their distribution.
    pub texture_deg: Option<f64>,
    /// Which formulas to use.
    pub method: Method,
    /// The standard deviation of ln Hk.
    pub hk_spread: f64,
    /// Mean field: the particles feel H + α times their own magnetization.
    pub alpha: f64,
    /// Linear background: χ·H is added to M.
    pub chi: f64,
    /// For vector ensembles, the number of particles that stand for each point.
    pub directions: Option<usize>,
}

impl Params {
    /// Every key.
    pub const KEYS: &'static [&'static str] = &[
        "ms",
        "hk",
        "k",
        "axes",
        "angle_deg",
        "texture_deg",
        "method",
        "hk_spread",
        "alpha",
        "chi",
        "directions",
    ];

    /// Random axes and the exact model, with this Ms and Hk in A/m.
    pub fn new(ms: f64, hk: f64) -> Self {
        Self { ms: Some(ms), hk: Some(hk), ..Self::default() }
    }

    /// Sets one key from text, which may carry a unit.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let read = |quantity: Quantity| quantity.parse(key, text);
        match key {
            "ms" => self.ms = Some(read(Quantity::Magnetization)?),
            "hk" => self.hk = Some(read(Quantity::Field)?),
            "k" => self.k = Some(read(Quantity::EnergyDensity)?),
            "axes" => self.axes = choose(key, text, &Axes::ALL, Axes::name)?,
            "angle_deg" => self.angle_deg = Some(read(Quantity::Angle)?),
            "texture_deg" => self.texture_deg = Some(read(Quantity::Angle)?),
            "method" => self.method = choose(key, text, &Method::ALL, Method::name)?,
            "hk_spread" => self.hk_spread = read(Quantity::Number)?,
            "alpha" => self.alpha = read(Quantity::Number)?,
            "chi" => self.chi = read(Quantity::Number)?,
            "directions" => match read(Quantity::Number)? {
                count if (0.0..1e9).contains(&count) && count.fract() == 0.0 => {
                    self.directions = Some(count as usize)
                }
                _ => {
                    return fail!(
                        Parameter,
                        "directions is {}; it must be a count of particles",
                        quoted(text)
                    );
                }
            },
            _ => {
                return fail!(
                    Parameter,
                    "unknown key {}; the keys are {}",
                    quoted(key),
                    Self::KEYS.join(", ")
                );
            }
        }
        Ok(())
    }

    /// Reads a material file's text. [`Material::new`](crate::Material::new) checks the values.
    pub fn from_toml(text: &str) -> Result<Self> {
        if text.len() > MAX_TEXT {
            return fail!(
                Syntax,
                "the material's text has {} bytes; the limit is {MAX_TEXT}",
                text.len()
            );
        }
        let table: toml::Table = text.parse().or_else(|error| syntax_error(text, &error))?;
        let mut params = Self::default();
        for (key, value) in &table {
            let text = match value {
                toml::Value::String(text) => text.clone(),
                toml::Value::Integer(number) => number.to_string(),
                toml::Value::Float(number) => {
                    format!("{:?}", super::check::finite_parameter(key, *number)?)
                }
                _ if !Self::KEYS.contains(&key.as_str()) => String::new(),
                _ => {
                    return fail!(
                        Parameter,
                        "{key} is a TOML {}; it must be a number or a string",
                        value.type_str()
                    );
                }
            };
            params.set(key, &text)?;
        }
        Ok(params)
    }

    /// A material file that reads back to the same bits.
    pub fn to_toml(&self) -> String {
        let number = |value: Option<f64>| value.map(|value| format!("{value:?}"));
        let unless_zero = |value: f64| number((value != 0.0).then_some(value));
        let values = [
            number(self.ms),
            number(self.hk),
            number(self.k),
            Some(quoted(self.axes.name())),
            number(self.angle_deg),
            number(self.texture_deg),
            (self.method != Method::Exact).then(|| quoted(self.method.name())),
            unless_zero(self.hk_spread),
            unless_zero(self.alpha),
            unless_zero(self.chi),
            self.directions.map(|count| count.to_string()),
        ];
        let given = Self::KEYS.iter().zip(values).filter_map(|(key, value)| Some((key, value?)));
        given.fold(String::new(), |mut text, (key, value)| {
            let _ = writeln!(text, "{key} = {value}");
            text
        })
    }
}

fn choose<T: Copy>(key: &str, text: &str, choices: &[T], name: fn(T) -> &'static str) -> Result<T> {
    match choices.iter().find(|&&choice| name(choice).eq_ignore_ascii_case(text.trim())) {
        Some(&choice) => Ok(choice),
        None => {
            let names: Vec<String> = choices.iter().map(|&choice| quoted(name(choice))).collect();
            fail!(Parameter, "{key} is {}; it must be one of {}", quoted(text), names.join(", "))
        }
    }
}

fn syntax_error<T>(text: &str, error: &toml::de::Error) -> Result<T> {
    let start = error.span().map_or(0, |span| span.start);
    let index = text.bytes().take(start).filter(|&byte| byte == b'\n').count();
    let line = quoted(text.lines().nth(index).unwrap_or(""));
    fail!(
        Syntax,
        "line {} of the material, {line}, is not TOML: {}. Write one key a line, as in hk = \"50 mT\"",
        index + 1,
        error.message()
    )
}
