//! A row of panels as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::ops::Range;

pub const GREY: RGBColor = RGBColor(150, 150, 150);
pub const COLORS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
];

/// Plotters rounds to whole pixels, so a figure is drawn this much larger than it is shown.
const ZOOM: u32 = 8;
const SIDE: u32 = 440;

type Point = (f64, f64);

#[derive(Default)]
pub struct Panel {
    title: &'static str,
    axes: [&'static str; 2],
    lines: Vec<(String, RGBColor, Vec<Point>)>,
    dots: Vec<(RGBColor, Point)>,
    notes: Vec<(&'static str, Point)>,
}

impl Panel {
    pub fn new(title: &'static str, x: &'static str, y: &'static str) -> Self {
        Self { title, axes: [x, y], ..Self::default() }
    }

    /// An empty label keeps the line out of the legend.
    pub fn line(&mut self, label: impl Into<String>, color: RGBColor, points: Vec<Point>) {
        self.lines.push((label.into(), color, points));
    }

    pub fn dots(&mut self, color: RGBColor, points: Vec<Point>) {
        self.dots.extend(points.into_iter().map(|point| (color, point)));
    }

    pub fn note(&mut self, text: &'static str, at: Point) {
        self.notes.push((text, at));
    }

    fn span(&self, coordinate: fn(&Point) -> f64) -> Range<f64> {
        let values = self.lines.iter().flat_map(|(.., points)| points).map(coordinate);
        let (low, high) =
            (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
        low - 0.04 * (high - low)..high + 0.04 * (high - low)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
        let font = |size| ("sans-serif", size * ZOOM).into_font();
        let (area, legend) = area.split_vertically((SIDE - 24) * ZOOM);
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, font(17))
            .margin(8 * ZOOM)
            .x_label_area_size(40 * ZOOM)
            .y_label_area_size(60 * ZOOM)
            .build_cartesian_2d(self.span(|point| point.0), self.span(|point| point.1))?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(238, 238, 238).stroke_width(ZOOM))
            .axis_style(BLACK.stroke_width(ZOOM))
            .set_all_tick_mark_size(4 * ZOOM)
            .label_style(font(15))
            .x_labels(8)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .x_desc(self.axes[0])
            .y_desc(self.axes[1])
            .draw()?;

        let zoom = ZOOM as i32;
        let mut left = 30 * zoom;
        for (label, color, points) in &self.lines {
            let stroke = color.stroke_width(if *color == GREY { ZOOM } else { 3 * ZOOM / 2 });
            // One point a pixel keeps the file small.
            let mut points = points.clone();
            points.dedup_by(|next, last| {
                let (next, last) = (chart.backend_coord(next), chart.backend_coord(last));
                (next.0 - last.0).abs() + (next.1 - last.1).abs() < 2 * zoom
            });
            chart.draw_series([PathElement::new(points, stroke)])?;
            if !label.is_empty() {
                legend.draw(&PathElement::new(
                    [(left, 9 * zoom), (left + 12 * zoom, 9 * zoom)],
                    stroke,
                ))?;
                legend.draw(&Text::new(label.as_str(), (left + 15 * zoom, 4 * zoom), font(14)))?;
                left += (28 + 6 * label.chars().count() as i32) * zoom;
            }
        }
        chart.draw_series(
            self.dots.iter().map(|(color, at)| Circle::new(*at, 2 * ZOOM, color.filled())),
        )?;
        let centred = TextStyle::from(font(15)).pos(Pos::new(HPos::Center, VPos::Center));
        chart.draw_series(self.notes.iter().map(|&(text, at)| Text::new(text, at, &centred)))?;
        Ok(())
    }
}

/// Without rounding noise, and without the sign of a negative zero.
fn tick(value: &f64) -> String {
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

pub fn to_svg(panels: &[Panel]) -> Result<String> {
    let (mut svg, width) = (String::new(), SIDE * panels.len() as u32);
    {
        let root =
            SVGBackend::with_string(&mut svg, (width * ZOOM, SIDE * ZOOM)).into_drawing_area();
        root.fill(&WHITE)?;
        for (panel, area) in panels.iter().zip(root.split_evenly((1, panels.len()))) {
            panel.draw(&area)?;
        }
        root.present()?;
    }
    let size = |zoom| format!("width=\"{}\" height=\"{}\"", width * zoom, SIDE * zoom);
    Ok(svg.replacen(&size(ZOOM), &size(1), 1))
}
