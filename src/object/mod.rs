//! The stateful object: the safe Rust interface, which checks every argument.

#![forbid(unsafe_code)]

mod allocate;
mod batch;
mod cells;
mod codec;
mod ensembles;
mod figures;
#[cfg(feature = "osdi")]
pub(crate) mod inline;
mod per_point;
mod scalar;
mod snapshot;

pub(crate) use batch::Drive;
pub use per_point::PerPoint;

use crate::error::{all_finite, fail, not_finite};
use crate::model::Sample;
use crate::model::simd::with_simd;
use crate::{Axes, Material, Method, Result};
use batch::{Arrays, Batch, Order};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const MAX_THREADS: usize = 1024;

/// A state at H = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// The remanence after saturation along −x; for a cell, against its own axis.
    Negative = -1,
    /// Both wells equally filled.
    #[default]
    Demagnetized = 0,
    /// The remanence after saturation along +x; for a cell, along its own axis.
    Positive = 1,
}

/// The history of a number of independent points of one material.
///
/// A trial always starts from the committed state and leaves no trace. Between two committed
/// fields, the field moves in a straight line. A call that fails changes nothing.
pub struct Hysteresis {
    material: Material,
    points: usize,
    components: usize,
    /// The values in one step's input.
    len: usize,
    batch: Box<dyn Batch>,
    has_trial: bool,
    threads: Option<Arc<ThreadPool>>,
}

impl Hysteresis {
    /// A scalar object, whose field lies along x. Its points start demagnetized.
    pub fn new(material: &Material, points: usize) -> Result<Self> {
        if material.params().directions.is_some() {
            return fail!(
                Unsupported,
                "directions is for vector objects; a scalar one samples no particles, so remove it"
            );
        }
        Self::with_batch(material, points, 1, || scalar::create(material.scalar(), points))
    }

    /// A vector object: x, y, z for each point, and a 3×3 tangent.
    ///
    /// With aligned axes each point is one particle, which starts along its own axis. With other
    /// axes each point is an ensemble, which starts demagnetized.
    pub fn new_vector(material: &Material, points: usize, each: &PerPoint) -> Result<Self> {
        let params = material.params();
        let aligned = params.axes == Axes::Aligned;
        let refusals = [
            (params.method == Method::Explicit, "method = \"explicit\"; use \"exact\""),
            (params.alpha != 0.0, "alpha; add the mean field to H in the host"),
            (
                aligned && params.hk_spread != 0.0,
                "hk_spread with aligned axes; give each cell its own hk",
            ),
            (
                !aligned && each.axes.is_some(),
                "per-point axes unless the material has axes = \"aligned\"",
            ),
        ];
        if let Some((_, what)) = refusals.into_iter().find(|&(refused, _)| refused) {
            return fail!(Unsupported, "vector objects do not support {what}");
        }
        let create = if aligned { cells::Cells::create } else { ensembles::Ensembles::create };
        Self::with_batch(material, points, 3, || {
            each.check(points).and_then(|()| create(material, points, each))
        })
    }

    fn with_batch(
        material: &Material,
        points: usize,
        components: usize,
        create: impl FnOnce() -> Result<Box<dyn Batch>>,
    ) -> Result<Self> {
        if points == 0 {
            return fail!(Argument, "points is 0; an object needs at least one");
        }
        let batch = create().map_err(|error| match error.kind() {
            crate::ErrorKind::Memory => {
                crate::Error::new(error.kind(), format_args!("points is {points}: {error}"))
            }
            _ => error,
        })?;
        Ok(Self {
            material: material.clone(),
            points,
            components,
            len: points * components,
            batch,
            has_trial: false,
            threads: None,
        })
    }

    /// An independent copy, with any pending trial. It shares this object's threads.
    pub fn try_clone(&self) -> Result<Self> {
        let (material, threads) = (self.material.clone(), self.threads.clone());
        Ok(Self { material, threads, batch: self.batch.try_clone()?, ..*self })
    }

    /// The object's material.
    pub fn material(&self) -> &Material {
        &self.material
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The values of H for each point: 1, or 3 for a vector object.
    pub fn components(&self) -> usize {
        self.components
    }

    /// Shares later calls among `count` threads; 1, the default, starts none. The results are the
    /// same for any count.
    pub fn set_threads(&mut self, count: usize) -> Result<()> {
        if !(1..=MAX_THREADS).contains(&count) {
            return fail!(Argument, "threads is {count}; it must be from 1 to {MAX_THREADS}");
        }
        let builder = ThreadPoolBuilder::new()
            .num_threads(count)
            .thread_name(|index| format!("swhyst-{index}"));
        match (count > 1).then(|| builder.build()).transpose() {
            Ok(pool) => self.threads = pool.map(Arc::new),
            Err(error) => return fail!(Threads, "cannot start {count} threads: {error}"),
        }
        Ok(())
    }

    /// M, and dM/dH if wanted, after moving from the committed state to H.
    #[inline(always)]
    pub fn trial(&mut self, h: &[f64], m: &mut [f64], dm_dh: Option<&mut [f64]>) -> Result<()> {
        self.drive(Drive::Field, false, h, m, dm_dh)
    }

    /// H, and dH/dB if wanted, after moving from the committed state to B. For scalar objects
    /// with the exact method.
    #[inline(always)]
    pub fn trial_flux(
        &mut self,
        b: &[f64],
        h: &mut [f64],
        dh_db: Option<&mut [f64]>,
    ) -> Result<()> {
        self.drive(Drive::Flux, false, b, h, dh_db)
    }

    /// A trial and its commit.
    #[inline(always)]
    pub fn step(&mut self, h: &[f64], m: &mut [f64], dm_dh: Option<&mut [f64]>) -> Result<()> {
        self.drive(Drive::Field, true, h, m, dm_dh)
    }

    /// A flux trial and its commit.
    #[inline(always)]
    pub fn step_flux(&mut self, b: &[f64], h: &mut [f64], dh_db: Option<&mut [f64]>) -> Result<()> {
        self.drive(Drive::Flux, true, b, h, dh_db)
    }

    /// Steps through a whole waveform: the arrays of [`step`](Self::step), one after another.
    pub fn run(&mut self, h: &[f64], m: &mut [f64], dm_dh: Option<&mut [f64]>) -> Result<()> {
        self.waveform(Drive::Field, h, m, dm_dh)
    }

    /// Steps through a whole waveform of B.
    pub fn run_flux(&mut self, b: &[f64], h: &mut [f64], dh_db: Option<&mut [f64]>) -> Result<()> {
        self.waveform(Drive::Flux, b, h, dh_db)
    }

    /// Makes the last trial the committed state. With no trial pending it does nothing.
    pub fn commit(&mut self) {
        if std::mem::take(&mut self.has_trial) {
            self.batch.commit(self.threads.as_deref());
        }
    }

    /// Forgets the last trial, so that a later commit does not accept it.
    pub fn revert(&mut self) {
        self.has_trial = false;
    }

    /// Puts every point in a state at H = 0, and zeroes the loss.
    pub fn reset(&mut self, start: Start) -> Result<()> {
        if start == Start::Demagnetized
            && self.components == 3
            && self.material.params().axes == Axes::Aligned
        {
            return fail!(
                Unsupported,
                "a cell is one particle and cannot be demagnetized; start it positive or negative"
            );
        }
        self.has_trial = false;
        self.batch.reset(f64::from(start as i8));
        Ok(())
    }

    /// The committed H of every point, to rounding.
    pub fn field(&self, h: &mut [f64]) -> Result<()> {
        self.check_len(h.len())?;
        self.batch.field(h);
        Ok(())
    }

    /// The energy that each point has dissipated in committed steps since its reset, in J/m³.
    pub fn loss(&self, joules_per_m3: &mut [f64]) -> Result<()> {
        self.check_loss(joules_per_m3.len())?;
        self.batch.loss(joules_per_m3);
        Ok(())
    }

    pub(crate) fn check_loss(&self, points: usize) -> Result<()> {
        if self.material.params().method == Method::Explicit {
            return fail!(
                Unsupported,
                "method = \"explicit\" has no energy, so no loss; use method = \"exact\""
            );
        }
        if points != self.points {
            return fail!(
                Length,
                "the loss was asked for {points} points; the object has {}",
                self.points
            );
        }
        Ok(())
    }

    /// Checks the length of one step's input.
    #[inline(always)]
    pub(crate) fn check_len(&self, len: usize) -> Result<()> {
        if len == self.len { Ok(()) } else { self.wrong_len(len, "") }
    }

    /// Checks the length of a waveform's input.
    pub(crate) fn check_waveform_len(&self, len: usize) -> Result<()> {
        if len.is_multiple_of(self.len) { Ok(()) } else { self.wrong_len(len, "a multiple of ") }
    }

    #[cold]
    #[inline(never)]
    fn wrong_len(&self, len: usize, multiple: &str) -> Result<()> {
        let Self { points, components, .. } = self;
        fail!(
            Length,
            "len is {len}; it must be {multiple}{}: {components} for each of {points} points",
            points * components
        )
    }

    #[inline(always)]
    pub(crate) fn drive(
        &mut self,
        drive: Drive,
        commit: bool,
        input: &[f64],
        output: &mut [f64],
        tangent: Option<&mut [f64]>,
    ) -> Result<()> {
        self.check_len(input.len())?;
        let arrays = self.checked(drive, input, output, tangent)?;
        self.advance(arrays, drive, commit);
        Ok(())
    }

    /// Whether `step_one` may be called.
    #[inline(always)]
    pub(crate) fn takes_one(&self, drive: Drive, input: f64) -> bool {
        self.len == 1
            && all_finite(&[input])
            && (drive == Drive::Field || self.material.params().method == Method::Exact)
    }

    #[inline(always)]
    pub(crate) fn step_one(&mut self, input: f64, drive: Drive, commit: bool) -> Sample {
        self.has_trial = !commit;
        match (drive, commit) {
            (Drive::Field, true) => self.batch.step_one(input),
            (Drive::Field, false) => self.batch.trial_one(input),
            (Drive::Flux, _) => self.batch.flux_one(input, commit),
        }
    }

    #[inline(always)]
    fn advance(&mut self, arrays: Arrays, drive: Drive, commit: bool) {
        if let (&[input], [output]) = (arrays.input, &mut *arrays.output) {
            let answer = self.step_one(input, drive, commit);
            *output = answer.value;
            if let Some(tangent) = arrays.tangent.first_mut() {
                *tangent = answer.slope;
            }
        } else {
            self.has_trial = !commit;
            self.batch.step(arrays, Order { drive, commit, threads: self.threads.as_deref() });
        }
    }

    fn waveform(
        &mut self,
        drive: Drive,
        input: &[f64],
        output: &mut [f64],
        tangent: Option<&mut [f64]>,
    ) -> Result<()> {
        self.check_waveform_len(input.len())?;
        let Arrays { input, output, tangent } = self.checked(drive, input, output, tangent)?;
        let len = self.len;
        let mut tangents = tangent.chunks_mut(len * self.components);
        for (input, output) in input.chunks(len).zip(output.chunks_mut(len)) {
            let arrays = Arrays { input, output, tangent: tangents.next().unwrap_or_default() };
            self.advance(arrays, drive, true);
        }
        Ok(())
    }

    #[inline(always)]
    fn checked<'a>(
        &self,
        drive: Drive,
        input: &'a [f64],
        output: &'a mut [f64],
        tangent: Option<&'a mut [f64]>,
    ) -> Result<Arrays<'a>> {
        if drive == Drive::Flux {
            self.check_flux()?;
        }
        let wanted = input.len() * self.components;
        let tangent_len = tangent.as_ref().map_or(wanted, |tangent| tangent.len());
        if output.len() != input.len() || tangent_len != wanted {
            return wrong_outputs([output.len(), input.len(), tangent_len, wanted]);
        }
        let finite = match input {
            [_] => all_finite(input),
            _ => self.batch_is_finite(input),
        };
        if !finite {
            return Err(not_finite(if drive == Drive::Flux { "b" } else { "h" }, input));
        }
        Ok(Arrays { input, output, tangent: tangent.unwrap_or_default() })
    }

    #[inline(never)]
    fn batch_is_finite(&self, input: &[f64]) -> bool {
        let finite = AtomicBool::new(true);
        batch::share(self.threads.as_deref(), input, input.len(), 1 << 17, |part| {
            if !with_simd!(_simd => all_finite(part)) {
                finite.store(false, Ordering::Relaxed);
            }
        });
        finite.into_inner()
    }

    #[inline(always)]
    fn check_flux(&self) -> Result<()> {
        if self.components != 1 {
            return fail!(
                Unsupported,
                "vector objects do not support flux drive; solve for H with their tangent"
            );
        }
        if self.material.params().method == Method::Explicit {
            return fail!(
                Unsupported,
                "method = \"explicit\" is not monotonic, so it has no flux drive; use method = \"exact\""
            );
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn wrong_outputs<T>([output, input, tangent, wanted]: [usize; 4]) -> Result<T> {
    if output != input {
        return fail!(
            Length,
            "the output has {output} values; it must have {input}, as the input does"
        );
    }
    fail!(Length, "the tangent has {tangent} values; it must have {wanted}")
}

impl std::fmt::Debug for Hysteresis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Hysteresis");
        fields.field("material", &self.material).field("points", &self.points);
        fields.field("components", &self.components).finish_non_exhaustive()
    }
}
