//! `swhyst fit`: from a measured loop to a material.

use crate::export;
use crate::input::Input;
use crate::measured::figures::Figures;
use crate::measured::fit::{self, Fit, Request, Values};
use crate::measured::loops::{self, Loop};
use crate::measured::read::Sweep;
use crate::measured::sample::{Sample, needed};
use crate::measured::show::{show, show_field};
use crate::measured::units::Measure;
use crate::output::{self, Files, note, warn};
use crate::plot::{Axis, Figure, Ink, Panel, Series};
use crate::report::{self, Entry, Unit};
use anyhow::{Context, Result, bail, ensure};
use serde_json::json;
use std::path::PathBuf;
use swhyst::units::Quantity;
use swhyst::{Axes, Material, Params};

#[derive(clap::Args)]
pub struct Args {
    /// Report as JSON, in SI
    #[arg(long)]
    json: bool,
    /// Write the material to this file
    #[arg(long, value_name = "F.toml")]
    out: Option<PathBuf>,
    /// Write the material to this file as an ngspice model card
    #[arg(long, value_name = "F.lib")]
    spice: Option<PathBuf>,
    /// The model's name on that card
    #[arg(long, value_name = "NAME", default_value = "fitted", requires = "spice")]
    spice_name: String,
    /// Draw the data, the model and the residual in this file
    #[arg(long, value_name = "F.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    sample: Sample,
    #[command(flatten)]
    model: ModelArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model (a value that is given is held fixed)")]
struct ModelArgs {
    /// Also fit the width of a texture about the field
    #[arg(long, conflicts_with_all = ["texture_deg", "axes", "angle_deg"])]
    fit_texture: bool,
    /// Also fit the mean field
    #[arg(long, conflicts_with = "alpha")]
    fit_alpha: bool,
    /// Saturation magnetization, A/m; for readings of moment it sets their scale
    #[arg(long, allow_hyphen_values = true)]
    ms: Option<String>,
    /// Median anisotropy field, A/m, or as "50 mT"
    #[arg(long, allow_hyphen_values = true)]
    hk: Option<String>,
    /// Standard deviation of ln Hk
    #[arg(long, alias = "hk_spread", value_name = "SPREAD", allow_hyphen_values = true)]
    hk_spread: Option<String>,
    /// Linear background, as a susceptibility
    #[arg(long, allow_hyphen_values = true)]
    chi: Option<String>,
    /// Offset of the readings, in the SI unit of the report
    #[arg(long, allow_hyphen_values = true)]
    offset: Option<String>,
    /// Mean field [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<String>,
    /// Width of a texture about the field [default: no texture]
    #[arg(long, alias = "texture_deg", value_name = "DEGREES", allow_hyphen_values = true)]
    texture_deg: Option<String>,
    /// Easy axes: random, aligned, planar or textured [default: random]
    #[arg(long)]
    axes: Option<String>,
    /// For aligned axes, their angle from the field [default: 0]
    #[arg(long, alias = "angle_deg", value_name = "DEGREES", allow_hyphen_values = true)]
    angle_deg: Option<String>,
}

impl ModelArgs {
    fn request(&self) -> Result<Request> {
        let mut params = Params::new(1.0, 1.0);
        if self.fit_texture || self.texture_deg.is_some() {
            params.axes = Axes::Textured;
        }
        let flags = [
            ("ms", &self.ms),
            ("hk", &self.hk),
            ("hk_spread", &self.hk_spread),
            ("chi", &self.chi),
            ("alpha", &self.alpha),
            ("texture_deg", &self.texture_deg),
            ("axes", &self.axes),
            ("angle_deg", &self.angle_deg),
        ];
        crate::material::set_keys(&mut params, &flags)?;
        let offset = self.offset.as_ref().map(|text| Quantity::Number.parse("--offset", text));
        let offset = offset.transpose()?;
        ensure!(offset.is_none_or(|offset| offset.abs() <= 1e30), "--offset is too large");
        let request = Request {
            ms: self.ms.as_ref().and(params.ms),
            hk: self.hk.as_ref().and(params.hk),
            hk_spread: self.hk_spread.as_ref().map(|_| params.hk_spread),
            chi: self.chi.as_ref().map(|_| params.chi),
            offset,
            alpha: (!self.fit_alpha).then_some(params.alpha),
            axes: params.axes,
            angle_deg: params.angle_deg,
            texture_deg: params.texture_deg,
        };
        // The fit works in reduced units, so the library would not otherwise see these values.
        if flags.iter().any(|(_, value)| value.is_some()) {
            params.texture_deg =
                params.texture_deg.or((params.axes == Axes::Textured).then_some(45.0));
            Material::new(&params)?;
        }
        Ok(request)
    }
}

pub fn execute(args: &Args) -> Result<()> {
    let outputs = [args.out.as_deref(), args.spice.as_deref(), args.plot.as_deref()];
    let mut files = Files::plan(&[Some(&args.input.file)], &outputs)?;
    export::check_model_name(&args.spice_name)?;
    let request = args.model.request()?;
    let (sweep, loops) = args.input.loops(&args.sample)?;
    let [found] = &loops[..] else {
        bail!("choose with --loop N: {} holds {}", args.input.name(), loops::list(&sweep, &loops));
    };

    let figures = Figures::of(&sweep, found);
    figures.warnings.iter().for_each(warn);
    let fit = Fit::new(&sweep, found, &request)?;
    let objections = fit::objections(&sweep, found, &figures, &fit);
    let objections: Vec<String> = objections
        .iter()
        .map(|why| format!("the model does not describe this sample: {why}"))
        .collect();
    objections.iter().for_each(warn);

    if let Some(path) = &args.plot {
        files.stage(path, &plot(&args.input.name(), &sweep, found, &fit)?)?;
    }
    let wants_material = args.out.is_some() || args.spice.is_some();
    let params = fit.params();
    if let Some(params) = params.filter(|_| wants_material) {
        stage_material(args, params, fit.rms, &objections, &mut files)?;
    }
    files.commit()?;
    let warnings = [&sweep.warnings[..], &figures.warnings, &objections].concat();
    print(args, &sweep, found, &fit, objections.is_empty(), &warnings)?;

    if params.is_none() {
        let cure = format!("give the material's --ms, or {}", needed(sweep.measure));
        ensure!(
            !wants_material,
            "no material was written, as the readings are not a magnetization; {cure}"
        );
        note(format_args!("for Ms in A/m and a material to use, {cure}"));
    }
    Ok(())
}

fn stage_material(
    args: &Args,
    mut params: Params,
    rms: f64,
    objections: &[String],
    files: &mut Files,
) -> Result<()> {
    let rms = show(100.0 * rms, "");
    let mut remarks = vec![format!("Fitted to {}; RMS residual {rms} % of Ms.", args.input.name())];
    remarks.extend(objections.iter().map(|objection| format!("Warning: {objection}.")));
    if params.chi <= -0.999 {
        warn(format_args!(
            "the background, chi = {}, is no material's; it is left out as the holder's",
            show(params.chi, "")
        ));
        params.chi = 0.0;
    } else if params.chi != 0.0 {
        remarks.push("chi includes the background of the sample's holder and matrix.".into());
    }
    Material::new(&params).context("the fit is not a valid material")?;
    if let Some(path) = &args.out {
        files.stage(path, &export::toml(&params, &remarks))?;
    }
    if let Some(path) = &args.spice {
        files.stage(path, &export::model_card(&args.spice_name, &params, &remarks))?;
    }
    Ok(())
}

fn print(
    args: &Args,
    sweep: &Sweep,
    found: &Loop,
    fit: &Fit,
    describes_sample: bool,
    warnings: &[String],
) -> Result<()> {
    let entry = |key, name, unit, of: fn(&Values) -> Option<f64>| {
        let mut entry = Entry::new(key, name, unit, of(&fit.values));
        entry.uncertainty = fit.uncertainty(of);
        entry
    };
    let mut entries = vec![
        entry("ms", "Ms", Unit::Plain("A/m"), |values| values.ms),
        entry("hk", "Hk", Unit::Field, |values| Some(values.hk)),
        entry("hk_spread", "spread", Unit::Plain(""), |values| Some(values.hk_spread)),
        entry("texture_deg", "texture", Unit::Plain(" deg"), |values| values.texture_deg),
        entry("alpha", "alpha", Unit::Plain(""), Values::alpha),
        entry("mean_field", "alpha*Ms/Hk", Unit::Plain(""), |values| Some(values.mean_field)),
        entry("chi", "chi", Unit::Plain(""), Values::chi),
        entry("saturation", "saturation", Unit::Moment, |values| Some(values.saturation)),
        entry("slope", "background", Unit::Slope, |values| Some(values.slope)),
        entry("offset", "offset", Unit::Moment, |values| Some(values.offset)),
    ];
    if args.json {
        let mut object = json!({
            "loop": found.number,
            "points": fit.model.len(),
            "rms": fit.rms,
            "moment_unit": report::moment_unit(sweep.measure),
            "describes_sample": describes_sample,
            "warnings": warnings,
        });
        for entry in entries {
            object[entry.key] = json!(entry.value);
            object["uncertainty"][entry.key] = json!(entry.uncertainty);
        }
        return output::print_json(&object);
    }
    entries.retain(|entry| match entry.key {
        "saturation" | "slope" => sweep.measure != Measure::Magnetization,
        "alpha" | "mean_field" => entry.value.is_some_and(|value| value != 0.0),
        _ => entry.value.is_some(),
    });
    entries.push(Entry::new("rms", "RMS residual", Unit::Plain(" % of Ms"), Some(100.0 * fit.rms)));
    output::print(|out| {
        writeln!(out, "{}", found.summary(sweep))?;
        report::write(out, &entries, sweep.measure)
    })
}

fn plot(name: &str, sweep: &Sweep, found: &Loop, fit: &Fit) -> Result<String> {
    let (h, m) = (&sweep.h[found.cycle()], &sweep.m[found.cycle()]);
    let residual: Vec<f64> = m.iter().zip(&fit.model).map(|(m, model)| m - model).collect();
    let (quantity, unit) = match sweep.measure {
        Measure::Unknown => ("reading, in the file's unit", ""),
        Measure::Moment => ("moment", "A·m²"),
        Measure::MomentPerMass => ("moment per mass", "A·m²/kg"),
        Measure::Magnetization => ("M", "A/m"),
    };
    let series = vec![
        Series::dots("data", Ink::Blue, h, m),
        Series::line("model", Ink::Orange, h, &fit.model),
    ];
    let figure = Figure {
        title: format!(
            "{name}: Hk {}, spread {:.3}, RMS {:.2} % of Ms",
            show_field(fit.values.hk),
            fit.values.hk_spread,
            100.0 * fit.rms
        ),
        x: Axis::FIELD,
        main: Panel { y: Axis::new(quantity, unit), series },
        below: Some(Panel {
            y: Axis::new("residual", unit),
            series: vec![Series::dots("residual", Ink::Blue, h, &residual)],
        }),
    };
    figure.to_svg()
}
