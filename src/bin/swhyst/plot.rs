//! SVG plots: one panel, or two that share their horizontal axis.

use crate::measured::show::prefixed;
use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::collections::HashSet;
use std::ops::Range;
use swhyst::MU0;

/// Plotters rounds to whole pixels, so the figure is drawn this much larger and shown smaller.
const ZOOM: u32 = 8;
const WIDTH: u32 = 760;
const MAIN_HEIGHT: u32 = 540;
const BELOW_HEIGHT: u32 = 150;
/// XML readers refuse very long attributes.
const POINTS_PER_LINE: usize = 10_000;
const GRID: RGBColor = RGBColor(228, 228, 228);
const FRAME: RGBColor = RGBColor(90, 90, 90);

#[derive(Clone, Copy, PartialEq)]
pub struct Axis {
    name: &'static str,
    unit: &'static str,
}

impl Axis {
    /// H, with μ0·H along the top.
    pub const FIELD: Self = Self::new("H", "A/m");

    pub const fn new(name: &'static str, unit: &'static str) -> Self {
        Self { name, unit }
    }

    /// The label, and the size of the unit that suits a range.
    fn fitted(self, range: &Range<f64>) -> (String, f64) {
        match prefixed(range.start.abs().max(range.end.abs()) / 2.0, self.unit) {
            (unit, size) if unit.is_empty() => (self.name.into(), size),
            (unit, size) => (format!("{} ({unit})", self.name), size),
        }
    }
}

/// Colours that stay apart for colour-blind readers.
#[derive(Clone, Copy)]
pub enum Ink {
    Blue,
    Orange,
}

pub struct Series<'a> {
    name: &'static str,
    color: RGBColor,
    joined: bool,
    x: &'a [f64],
    y: &'a [f64],
}

impl<'a> Series<'a> {
    pub fn line(name: &'static str, ink: Ink, x: &'a [f64], y: &'a [f64]) -> Self {
        let color = match ink {
            Ink::Blue => RGBColor(0, 114, 178),
            Ink::Orange => RGBColor(213, 94, 0),
        };
        Self { name, color, joined: true, x, y }
    }

    pub fn dots(name: &'static str, ink: Ink, x: &'a [f64], y: &'a [f64]) -> Self {
        Self { joined: false, ..Self::line(name, ink, x, y) }
    }
}

pub struct Panel<'a> {
    pub y: Axis,
    pub series: Vec<Series<'a>>,
}

pub struct Figure<'a> {
    pub title: String,
    pub x: Axis,
    pub main: Panel<'a>,
    pub below: Option<Panel<'a>>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

impl Figure<'_> {
    pub fn to_svg(&self) -> Result<String> {
        let height = MAIN_HEIGHT + self.below.as_ref().map_or(0, |_| BELOW_HEIGHT);
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, (WIDTH * ZOOM, height * ZOOM)).into())?;
        let size = |zoom| format!("width=\"{}\" height=\"{}\"", WIDTH * zoom, height * zoom);
        Ok(svg.replacen(&size(ZOOM), &size(1), 1))
    }

    fn draw(&self, root: Area) -> Result<()> {
        root.fill(&WHITE)?;
        let title = self.title.replace(|c: char| c.is_control() || c >= '\u{fffe}', " ");
        let size = (1500 / title.chars().count().max(1) as u32).clamp(8, 18);
        let area = root.margin(10 * ZOOM, 4 * ZOOM, 4 * ZOOM, 20 * ZOOM);
        let area = area.titled(&title, font(size))?;
        match &self.below {
            None => self.draw_panel(&area, &self.main, true, true)?,
            Some(below) => {
                let (upper, lower) = area.split_vertically((MAIN_HEIGHT - 70) * ZOOM);
                self.draw_panel(&upper, &self.main, true, false)?;
                self.draw_panel(&lower, below, false, true)?;
            }
        }
        Ok(root.present()?)
    }

    fn draw_panel(&self, area: &Area, panel: &Panel, top: bool, bottom: bool) -> Result<()> {
        let x = span(self.main.series.iter().flat_map(|series| series.x));
        let y = span(panel.series.iter().flat_map(|series| series.y));
        let flux = MU0 * x.start..MU0 * x.end;
        let ((x_label, x_unit), (y_label, y_unit)) = (self.x.fitted(&x), panel.y.fitted(&y));
        let (flux_label, flux_unit) = Axis::new("μ₀H", "T").fitted(&flux);
        let scaled = |range: &Range<f64>, unit: f64| range.start / unit..range.end / unit;
        let mut chart = ChartBuilder::on(area)
            .margin_top(6 * ZOOM)
            .top_x_label_area_size(if top && self.x == Axis::FIELD { 44 * ZOOM } else { 0 })
            .x_label_area_size(if bottom { 46 * ZOOM } else { 0 })
            .y_label_area_size(72 * ZOOM)
            .build_cartesian_2d(scaled(&x, x_unit), scaled(&y, y_unit))?
            .set_secondary_coord(scaled(&flux, flux_unit), 0.0..1.0);
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(ZOOM))
            .axis_style(FRAME.stroke_width(ZOOM))
            .set_all_tick_mark_size(4 * ZOOM)
            .y_labels(if top { 11 } else { 6 })
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style(font(16))
            .x_desc(x_label)
            .y_desc(y_label)
            .draw()?;
        chart
            .configure_secondary_axes()
            .axis_style(FRAME.stroke_width(ZOOM))
            .set_all_tick_mark_size(4 * ZOOM)
            .x_label_formatter(&tick)
            .label_style(font(16))
            .x_desc(flux_label)
            .draw()?;

        for series in &panel.series {
            let points = series.x.iter().zip(series.y).map(|(x, y)| (x / x_unit, y / y_unit));
            let mut points: Vec<_> = points.collect();
            // Points that fall on one pixel are drawn once, which keeps a long record's file small.
            let pixel = |point: &(f64, f64)| {
                let (x, y) = chart.backend_coord(point);
                (x / ZOOM as i32, y / ZOOM as i32)
            };
            let (stroke, fill) = (series.color.stroke_width(7 * ZOOM / 4), series.color.filled());
            let (middle, end) = (10 * ZOOM as i32, 20 * ZOOM as i32);
            if series.joined && points.len() > 1 {
                points.dedup_by_key(|point| pixel(point));
                let pieces = (0..points.len()).step_by(POINTS_PER_LINE).map(|start| {
                    let piece = &points[start..points.len().min(start + POINTS_PER_LINE + 1)];
                    PathElement::new(piece, stroke)
                });
                chart
                    .draw_series(pieces)?
                    .label(series.name)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + end, y)], stroke));
            } else {
                let mut taken = HashSet::new();
                points.retain(|point| taken.insert(pixel(point)));
                chart
                    .draw_series(points.iter().map(|&point| Circle::new(point, 2 * ZOOM, fill)))?
                    .label(series.name)
                    .legend(move |(x, y)| Circle::new((x + middle, y), 2 * ZOOM, fill));
            }
        }
        if panel.series.len() > 1 {
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .margin(12 * ZOOM)
                .legend_area_size(28 * ZOOM)
                .label_font(font(16))
                .draw()?;
        }
        Ok(())
    }
}

fn font(size: u32) -> FontDesc<'static> {
    ("sans-serif", size * ZOOM).into_font()
}

/// A tick's number, without the noise of its last bits.
fn tick(value: &f64) -> String {
    let rounded = (value * 1e9).round() / 1e9 + 0.0;
    rounded.to_string().replace('-', "−")
}

/// The range of some values, with a margin, and never so narrow that its ticks would coincide.
fn span<'a>(values: impl Iterator<Item = &'a f64>) -> Range<f64> {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let size = low.abs().max(high.abs());
    let margin = if size < 1e-100 { 1.0 } else { (0.04 * (high - low)).max(1e-3 * size) };
    low - margin..high + margin
}
