//! Gauss–Legendre quadrature.

/// The positive nodes of the eight-point rule on [−1, 1], with their weights.
const HALF_RULE: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

/// Eight nodes on `[low, high]`, with their weights.
#[inline]
pub(crate) fn panel(low: f64, high: f64) -> [(f64, f64); 8] {
    let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
    std::array::from_fn(|index| {
        let (node, weight) = HALF_RULE[index / 2];
        (middle + half * if index % 2 == 0 { node } else { -node }, half * weight)
    })
}

/// The integral of a function that may have square-root corners at both ends.
pub(crate) fn integrate(f: impl Fn(f64) -> f64, low: f64, high: f64, tolerance: f64) -> f64 {
    let width = high - low;
    let smoothed = |t: f64| 6.0 * t * (1.0 - t) * width * f(low + width * t * t * (3.0 - 2.0 * t));
    let sum = |a: f64, b: f64| panel(a, b).iter().map(|&(t, weight)| weight * smoothed(t)).sum();
    refine(&sum, [0.0, 1.0], sum(0.0, 1.0), tolerance, 10)
}

fn refine(
    sum: &impl Fn(f64, f64) -> f64,
    [low, high]: [f64; 2],
    whole: f64,
    tolerance: f64,
    depth: u32,
) -> f64 {
    let middle = 0.5 * (low + high);
    let (left, right) = (sum(low, middle), sum(middle, high));
    if depth == 0 || (left + right - whole).abs() <= tolerance {
        return left + right;
    }
    refine(sum, [low, middle], left, tolerance, depth - 1)
        + refine(sum, [middle, high], right, tolerance, depth - 1)
}
