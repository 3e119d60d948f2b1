//! A material's response to a sequence of fields: the table and the picture of `loop` and `run`.

use crate::measured::show::{show, show_field};
use crate::output;
use crate::plot::{Axis, Figure, Panel, Series};
use anyhow::Result;
use swhyst::{Hysteresis, MU0, Material, Method, Start};

pub struct Response {
    pub h: Vec<f64>,
    pub m: Vec<f64>,
    dm_dh: Vec<f64>,
}

impl Response {
    pub fn new(material: &Material, start: Start, h: Vec<f64>) -> Result<Self> {
        let mut point = Hysteresis::new(material, 1)?;
        point.reset(start)?;
        let (mut m, mut dm_dh) = (vec![0.0; h.len()], vec![0.0; h.len()]);
        point.run(&h, &mut m, Some(&mut dm_dh))?;
        Ok(Self { h, m, dm_dh })
    }

    /// Prints CSV whose numbers read back to the same bits.
    pub fn print(&self) -> Result<()> {
        output::print(|out| {
            writeln!(out, "H (A/m),M (A/m),B (T),dM/dH")?;
            for ((h, m), dm_dh) in self.h.iter().zip(&self.m).zip(&self.dm_dh) {
                writeln!(out, "{h:?},{m:?},{:?},{dm_dh:?}", MU0 * (h + m))?;
            }
            Ok(())
        })
    }
}

pub fn note_major_loop(material: &Material) -> Result<()> {
    let (mr, hc) = (material.remanence()?, material.coercivity()?);
    let (mr, hc) = match is_reduced(material) {
        true => (show(mr, ""), show(hc, "")),
        false => (show(mr, "A/m"), show_field(hc)),
    };
    output::note(format_args!("the material's major loop: remanence {mr}, coercivity {hc}"));
    Ok(())
}

fn is_reduced(material: &Material) -> bool {
    material.ms() == 1.0 && material.hk() == 1.0
}

/// M against H, under a title that describes the material.
pub fn figure<'a>(material: &Material, series: Vec<Series<'a>>) -> Figure<'a> {
    let params = material.params();
    let reduced = is_reduced(material);
    let mut title = vec![format!("{} axes", params.axes.name())];
    title.extend(params.angle_deg.or(params.texture_deg).map(|angle| format!("{angle:.1}°")));
    if !reduced {
        title.push(format!("Ms {}", show(material.ms(), "A/m")));
        title.push(format!("Hk {}", show_field(material.hk())));
    }
    let options = [("spread", params.hk_spread), ("α", params.alpha), ("χ", params.chi)];
    let given = options.into_iter().filter(|&(_, value)| value != 0.0);
    title.extend(given.map(|(name, value)| format!("{name} {}", show(value, ""))));
    title.extend((params.method == Method::Explicit).then(|| "explicit".into()));
    let (x, y) = match reduced {
        true => (Axis::new("H/Hk", ""), Axis::new("M/Ms", "")),
        false => (Axis::FIELD, Axis::new("M", "A/m")),
    };
    Figure { title: title.join(", "), x, main: Panel { y, series }, below: None }
}
