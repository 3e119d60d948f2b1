//! The content of the paper's Figures 2 to 7. Lines are exact, and dots are the printed formulas.

use crate::curves::*;
use crate::plot::{COLORS, GREY, Panel};
use std::f64::consts::PI;
use swhyst::Method::{Exact, Explicit};
use swhyst::formulas::{self, Curve};

const ANGLES: [f64; 5] = [0.0, 15.0, 45.0, 80.0, 90.0];
const FIELD: &str = "h = H/Hk";
const MOMENT: &str = "m = M/Ms";
const ANGLE: &str = "field angle θH (degrees)";

pub fn all() -> [Vec<Panel>; 6] {
    [
        vec![fixed_angle_loops()],
        vec![random_loop()],
        vec![astroid()],
        vec![jump_angles(), jump_errors()],
        vec![fixed_angle_errors(), errors_against_angle()],
        vec![random_errors()],
    ]
}

fn trace(xs: impl Iterator<Item = f64>, y: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    xs.map(|x| (x, y(x))).collect()
}

/// An ascending branch, and its mirror image.
fn closed(mut branch: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    branch.extend(branch.clone().into_iter().map(|(h, m)| (-h, -m)));
    branch
}

fn fixed_angle_loops() -> Panel {
    let mut panel = Panel::new("One angle: exact (lines), printed (dots)", FIELD, MOMENT);
    for (degrees, color) in ANGLES.into_iter().zip(COLORS) {
        let exact = |h| aligned(Exact, Curve::Ascending, degrees, h);
        panel.line(format!("{degrees}°"), color, closed(trace(grid(-2.0, 2.0, 4000), exact)));
        panel.dots(color, closed(trace(grid(-2.0, 2.0, 60), |h| printed_aligned(degrees, h))));
    }
    panel
}

fn random_loop() -> Panel {
    let mut panel = Panel::new("Random axes: exact (lines), printed (dots)", FIELD, MOMENT);
    let major = |method, steps| {
        closed(trace(grid(-1.5, 1.5, steps), |h| random(method, Curve::Ascending, h)))
    };
    let initial =
        |method, steps| trace(grid(0.0, 1.5, steps), |h| random(method, Curve::Initial, h));
    panel.line("major loop", COLORS[0], major(Exact, 3000));
    panel.dots(COLORS[0], major(Explicit, 96));
    panel.line("initial curve", COLORS[1], initial(Exact, 1500));
    panel.dots(COLORS[1], initial(Explicit, 48));
    mark_regions(&mut panel, -1.0, 1.0);
    panel
}

/// The regions of the ascending branch.
fn mark_regions(panel: &mut Panel, bottom: f64, top: f64) {
    for join in [-0.75, 0.5, 0.75] {
        panel.line("", GREY, vec![(join, bottom), (join, top)]);
    }
    for (name, h) in [("III", -1.1), ("I", -0.125), ("II", 0.625), ("III", 1.1)] {
        panel.note(name, (h, bottom + 0.65 * (top - bottom)));
    }
}

fn astroid() -> Panel {
    const SIZE: f64 = 0.65;
    let polar = |h: f64, angle: f64| (h * angle.cos(), h * angle.sin());
    let arc = |h, from, to| grid(from, to, 90).map(|angle| polar(h, angle)).collect();
    let edge =
        grid(0.0, 90.0, 900).map(|degrees| polar(switching_field(degrees), degrees.to_radians()));
    let [first, second] = formulas::switching_angles(SIZE).expect(VALID);

    let mut panel =
        Panel::new("The astroid divides the integral", "h along the easy axis", "h across it");
    panel.line("astroid", COLORS[0], edge.collect());
    panel.line(format!("h = {SIZE}: not switched"), COLORS[2], arc(SIZE, 0.0, first));
    panel.line("switched", COLORS[1], arc(SIZE, first, second));
    panel.line("", COLORS[2], arc(SIZE, second, PI / 2.0));
    panel.line("h = 0.5 and 1", GREY, arc(0.5, 0.0, PI / 2.0));
    panel.line("", GREY, arc(1.0, 0.0, PI / 2.0));
    for (name, angle) in [("θI", first), ("θII", second)] {
        panel.line("", GREY, vec![(0.0, 0.0), polar(0.8, angle)]);
        panel.note(name, polar(0.85, angle));
    }
    for (name, angle) in [("1", first / 2.0), ("2", PI / 4.0), ("3", (second + PI / 2.0) / 2.0)] {
        panel.note(name, polar(SIZE - 0.05, angle));
    }
    panel
}

fn jump_angles() -> Panel {
    let angles = |degrees: f64| {
        formulas::jump_angles(Exact, degrees.to_radians()).expect(VALID).map(f64::to_degrees)
    };
    let mut panel =
        Panel::new("The moment as it switches", ANGLE, "angle from the easy axis (degrees)");
    panel.line("θa, before", COLORS[0], trace(grid(0.0, 90.0, 1800), |at| angles(at)[0]));
    panel.line("θb, after", COLORS[1], trace(grid(0.0, 90.0, 1800), |at| angles(at)[1]));
    panel.line("180° − θa", COLORS[2], trace(grid(0.0, 90.0, 1800), |at| 180.0 - angles(at)[0]));
    panel
}

fn jump_errors() -> Panel {
    let mut panel =
        Panel::new("The low-field angle's error there", ANGLE, "δcos: printed m − exact m");
    for (side, name) in ["before", "after"].into_iter().enumerate() {
        let m = |method, angle| {
            (formulas::jump_angles(method, angle).expect(VALID)[side] - angle).cos()
        };
        let error =
            |degrees: f64| m(Explicit, degrees.to_radians()) - m(Exact, degrees.to_radians());
        panel.line(name, COLORS[side], trace(grid(0.0, 90.0, 1800), error));
    }
    panel
}

fn fixed_angle_errors() -> Panel {
    let mut panel = Panel::new("One angle: error of the ascending branch", FIELD, "|δ|");
    for join in [-1.5, 1.5] {
        panel.line("", GREY, vec![(join, 0.0), (join, 0.3)]);
    }
    for (degrees, color) in ANGLES.into_iter().zip(COLORS) {
        panel.line(
            format!("{degrees}°"),
            color,
            trace(fields_around(switching_field(degrees)), |h| aligned_error(degrees, h)),
        );
    }
    panel
}

fn errors_against_angle() -> Panel {
    let average = |degrees| 10.0 * mean(fields().map(|h| aligned_error(degrees, h)));
    let mut panel = Panel::new("Over −2.5 ≤ h ≤ 2.5", ANGLE, "|δ|");
    panel.line("largest", COLORS[0], trace(grid(0.0, 90.0, 180), largest_aligned_error));
    panel.line("10 × mean", COLORS[1], trace(grid(0.0, 90.0, 90), average));
    panel
}

fn random_errors() -> Panel {
    let mut panel = Panel::new("Random axes: error of the ascending branch", FIELD, "|δ|");
    mark_regions(&mut panel, 0.0, 0.135);
    panel.line("", COLORS[0], trace(fields_around(0.5), random_error));
    panel
}
