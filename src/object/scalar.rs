//! The points of a scalar object.

use super::allocate::{copied, filled};
use super::batch::{Arrays, Batch, Drive, Order, share};
use super::codec::{Reader, Writer};
use super::stored::Stored;
use crate::Result;
use crate::material::ScalarLaw;
use crate::material::law::{Law, Point};
use crate::model::Sample;
use crate::model::scalar::branch::{Arrival, Place};
use crate::model::scalar::memory::Memory;
use crate::model::scalar::{BLOCK, Model};
use crate::model::simd::with_simd;
use fearless_simd::Simd;
use rayon::ThreadPool;
use std::sync::Arc;

/// Points in one thread's share.
const GRAIN: usize = 2048;
/// A place, a loss and an occupation.
pub(super) const LEAST_STORED_BYTES: usize = 40;

const _: () = assert!(size_of::<Point<Memory>>() + size_of::<Arrival>() <= 1200);

pub(super) fn create(law: &ScalarLaw, points: usize) -> Result<Box<dyn Batch>> {
    with_simd!(simd => match law {
        ScalarLaw::Aligned(law) => create_on(simd, law, points),
        ScalarLaw::Ensemble(law) => create_on(simd, law, points),
        ScalarLaw::PrintedAligned(law) => create_on(simd, law, points),
        ScalarLaw::PrintedEnsemble(law) => create_on(simd, law, points),
    })
}

/// The instruction set, and the way to answer a field, are part of the type. That spares every step
/// the choice.
struct Points<S, M: Model, const FIELD: u8> {
    simd: S,
    law: Arc<Law<M>>,
    points: Vec<Point<M::State>>,
    /// A trial is only where it ended; committing it replays the move.
    trials: Vec<Arrival>,
}

/// How a point's answer follows from its input. Each way gets code of its own.
const DIRECT: u8 = 0;
const SELF_CONSISTENT: u8 = 1;
const INVERSE: u8 = 2;

#[inline(always)]
fn answer<const WAY: u8, S: Simd, M: Model>(
    simd: S,
    law: &Law<M>,
    point: &Point<M::State>,
    input: f64,
) -> (Arrival, Sample) {
    match WAY {
        SELF_CONSISTENT if M::INVERTIBLE => law.self_consistent(simd, point, input),
        INVERSE if M::INVERTIBLE => law.inverse(simd, point, input),
        _ => law.direct(simd, point, input),
    }
}

fn create_on<S: Simd, M: Stored>(
    simd: S,
    law: &Arc<Law<M>>,
    count: usize,
) -> Result<Box<dyn Batch>> {
    let (points, trials) = (filled(count, law.start(0.0))?, filled(count, Arrival::default())?);
    let law = Arc::clone(law);
    Ok(if M::INVERTIBLE && law.has_mean_field() {
        Box::new(Points::<S, M, SELF_CONSISTENT> { simd, law, points, trials })
    } else {
        Box::new(Points::<S, M, DIRECT> { simd, law, points, trials })
    })
}

impl<S: Simd, M: Stored, const FIELD: u8> Points<S, M, FIELD> {
    /// A circuit simulator calls this for every iteration, so all of it stays in registers, and
    /// what would need a call of its own goes the long way.
    #[inline(always)]
    fn one<const WAY: u8, const COMMIT: bool>(&mut self, input: f64) -> Sample {
        self.simd.vectorize(
            #[inline(always)]
            move || {
                let (law, point) = (&*self.law, &mut self.points[0]);
                if M::is_full(&point.state) {
                    return self.one_as_many::<WAY, COMMIT>(input);
                }
                let (arrival, answer) = answer::<WAY, S, M>(self.simd, law, point, input);
                if COMMIT {
                    law.commit(self.simd, point, &arrival);
                } else {
                    self.trials[0] = arrival;
                }
                answer
            },
        )
    }

    #[inline(never)]
    fn one_switching(&mut self, h: f64) -> Sample {
        self.one::<FIELD, true>(h)
    }

    #[cold]
    #[inline(never)]
    fn one_as_many<const WAY: u8, const COMMIT: bool>(&mut self, input: f64) -> Sample {
        let (mut value, mut slope) = ([0.0], [0.0]);
        self.many::<WAY>(
            Arrays { input: &[input], output: &mut value, tangent: &mut slope },
            COMMIT,
            None,
        );
        Sample::new(value[0], slope[0])
    }

    fn many<const WAY: u8>(&mut self, arrays: Arrays, commit: bool, threads: Option<&ThreadPool>) {
        let (simd, law, count) = (self.simd, &*self.law, self.points.len());
        let work = ((&mut self.points[..], &mut self.trials[..]), arrays);
        share(threads, work, count, GRAIN, |((points, trials), arrays)| {
            simd.vectorize(
                #[inline(always)]
                || sweep::<WAY, S, M>(simd, law, points, (!commit).then_some(trials), arrays),
            );
        });
    }
}

/// Keeps the `trials`, or with none commits.
#[inline(always)]
fn sweep<const WAY: u8, S: Simd, M: Model>(
    simd: S,
    law: &Law<M>,
    points: &mut [Point<M::State>],
    mut trials: Option<&mut [Arrival]>,
    arrays: Arrays,
) {
    let mut done = 0;
    if WAY == DIRECT {
        for points in points.as_chunks_mut().0 {
            let block = done..done + BLOCK;
            let tangent = arrays.tangent.get_mut(block.clone()).unwrap_or_default();
            let places = law.direct_block(
                simd,
                points,
                &arrays.input[block.clone()],
                &mut arrays.output[block.clone()],
                tangent,
            );
            match &mut trials {
                Some(trials) => {
                    for (index, trial) in trials[block].iter_mut().enumerate() {
                        *trial = places.get(index).into();
                    }
                }
                None => law.commit_block(simd, points, &places),
            }
            done += BLOCK;
        }
    }
    for (index, point) in points.iter_mut().enumerate().skip(done) {
        let (arrival, answer) = answer::<WAY, S, M>(simd, law, point, arrays.input[index]);
        arrays.output[index] = answer.value;
        if let Some(tangent) = arrays.tangent.get_mut(index) {
            *tangent = answer.slope;
        }
        match &mut trials {
            Some(trials) => trials[index] = arrival,
            None => law.commit(simd, point, &arrival),
        }
    }
}

impl<S: Simd, M: Stored, const FIELD: u8> Batch for Points<S, M, FIELD> {
    fn step(&mut self, arrays: Arrays, order: Order) {
        match order.drive {
            Drive::Field => self.many::<FIELD>(arrays, order.commit, order.threads),
            Drive::Flux => self.many::<INVERSE>(arrays, order.commit, order.threads),
        }
    }

    fn step_one(&mut self, h: f64) -> Sample {
        if FIELD != DIRECT || M::JUMPS {
            return self.one::<FIELD, true>(h);
        }
        self.simd.vectorize(
            #[inline(always)]
            move || match self.law.reversible_step(self.simd, &mut self.points[0], h) {
                Some(answer) => answer,
                None => self.one_switching(h),
            },
        )
    }

    fn trial_one(&mut self, h: f64) -> Sample {
        self.one::<FIELD, false>(h)
    }

    fn flux_one(&mut self, b: f64, commit: bool) -> Sample {
        if commit { self.one::<INVERSE, true>(b) } else { self.one::<INVERSE, false>(b) }
    }

    fn commit(&mut self, threads: Option<&ThreadPool>) {
        let (simd, law, count) = (self.simd, &*self.law, self.points.len());
        share(
            threads,
            (&mut self.points[..], &self.trials[..]),
            count,
            GRAIN,
            |(points, trials)| {
                simd.vectorize(
                    #[inline(always)]
                    || {
                        for (point, arrival) in points.iter_mut().zip(trials) {
                            law.commit(simd, point, arrival);
                        }
                    },
                );
            },
        );
    }

    fn reset(&mut self, sign: f64) {
        self.points.fill(self.law.start(sign));
    }

    fn field(&self, h: &mut [f64]) {
        h.iter_mut().zip(&self.points).for_each(|(h, point)| *h = self.law.field(point.place));
    }

    fn loss(&self, joules_per_m3: &mut [f64]) {
        joules_per_m3
            .iter_mut()
            .zip(&self.points)
            .for_each(|(loss, point)| *loss = self.law.loss(point));
    }

    fn try_clone(&self) -> Result<Box<dyn Batch>> {
        Ok(Box::new(Self {
            simd: self.simd,
            law: Arc::clone(&self.law),
            points: copied(&self.points)?,
            trials: copied(&self.trials)?,
        }))
    }

    fn write(&self, writer: &mut Writer) {
        for Point { place, loss, state } in &self.points {
            writer.numbers(&[place.x, place.m, place.slope, *loss]);
            M::write(state, writer);
        }
    }

    fn read(&mut self, reader: &mut Reader) -> Result<()> {
        for point in &mut self.points {
            let place = Place {
                x: reader.number("field", -1e120..=1e120)?,
                m: reader.number("magnetization", -1.0001..=1.0001)?,
                slope: reader.number("slope", -1e30..=1e30)?,
            };
            *point = Point { place, loss: reader.loss()?, state: self.law.model.read(reader)? };
        }
        Ok(())
    }
}
