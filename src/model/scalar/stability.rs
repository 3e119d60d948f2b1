//! Where feedback can fold a branch back.
//!
//! A mean field, or a prescribed flux, sets g = x − βm instead of x. Where β·dm/dx can reach 1, g
//! may fall as x grows, and a solver must look out for jumps. A material finds those stretches once,
//! so that elsewhere a step is a plain Newton iteration.

/// β·dm/dx at a probe above which its neighbourhood counts as doubtful.
const MARGIN: f64 = 0.9;
/// A slope between this and zero is the tables' error on a flat stretch, and no fall.
const NOISE: f64 = -1e-7;
/// The pieces into which a doubtful stretch is cut, at least.
const PIECES: f64 = 12.0;

/// The least and greatest dm/dx that any history gives at one size of the field.
pub(crate) struct Probe {
    size: f64,
    growing: [f64; 2],
    shrinking: [f64; 2],
}

impl Probe {
    pub fn new(size: f64, growing: &[f64], shrinking: &[f64]) -> Self {
        let bounds = |slopes: &[f64]| {
            slopes.iter().fold([f64::MAX, f64::MIN], |[low, high], &s| [low.min(s), high.max(s)])
        };
        Self { size, growing: bounds(growing), shrinking: bounds(shrinking) }
    }
}

/// A model's slopes.
#[derive(Default)]
pub(crate) struct Slopes {
    /// By rising size.
    pub probes: Vec<Probe>,
    /// The fields on either side of a jump in m.
    pub jump: Option<[f64; 2]>,
}

/// A stretch of x, counted along the direction of travel, that needs care.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub start: f64,
    pub end: f64,
}

impl Window {
    pub fn longest_piece(self) -> f64 {
        (self.end - self.start) / PIECES
    }
}

/// The strength β of the feedback, and where it needs care.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feedback {
    pub strength: f64,
    /// While the field shrinks, and while it grows.
    windows: [Option<Window>; 2],
}

impl Feedback {
    pub fn new(strength: f64, slopes: &Slopes) -> Self {
        let probes = &slopes.probes;
        let span = |bounds: fn(&Probe) -> [f64; 2]| {
            let doubtful = |probe: &Probe| {
                bounds(probe)
                    .iter()
                    .any(|&slope| strength * slope > MARGIN && !(NOISE..0.0).contains(&slope))
            };
            let first = probes.iter().position(doubtful)?.saturating_sub(1);
            let last = (probes.iter().rposition(doubtful)? + 1).min(probes.len() - 1);
            Some([probes[first].size, probes[last].size])
        };
        let growing = span(|probe| probe.growing).into_iter().chain(slopes.jump);
        let growing = growing.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let shrinking = span(|probe| probe.shrinking).map(|[low, high]| [-high, -low]);
        let windows =
            [shrinking, growing].map(|span| span.map(|[start, end]| Window { start, end }));
        Self { strength, windows }
    }

    /// The window that x is in, or else the next one.
    #[inline(always)]
    pub fn window_from(&self, x: f64) -> Option<Window> {
        self.windows.into_iter().flatten().find(|window| x < window.end)
    }
}
