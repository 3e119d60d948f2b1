//! The functions that the host calls.
//!
//! All of them rely on OSDI's contract: `instance` and `model` point to the memory of that device
//! type, zeroed at first and in use by no other thread, except that evaluations share the model to
//! read it. After a successful set-up the host fills in the rows and the matrix pointers.

use super::abi::{self, InitError, InitInfo, Opaque, SimInfo};
use super::card::NUMBERS;
use super::descriptor::card_keys;
use super::device::{Device, MAX_NODES};
use super::memory::{Instance, Model};
use crate::error::{all_finite, fail};
use crate::{Error, Result};
use std::ffi::{CStr, CString};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

/// A panic must not unwind into the host.
fn guard<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| fail!(Internal, "internal error"))
}

/// Prints through the host, which adds the name of the card or the instance.
unsafe fn complain(handle: Opaque, error: &Error) {
    let message = CString::new(format!("swhyst error: {error}\n")).unwrap_or_default();
    // SAFETY: the host writes `osdi_log` once, on loading, and `handle` is its own.
    unsafe {
        if let Some(log) = super::osdi_log {
            log(handle, message.as_ptr(), abi::LOG_ERROR);
        }
    }
}

/// The first parameter that the message names.
fn culprit<D: Device>(error: &Error) -> Option<u32> {
    let keys = || D::SETTINGS.iter().chain(card_keys::<D>());
    let message = error.to_string();
    let mut words = message.split([' ', ',', ';', '"']);
    words.find_map(|word| keys().position(|label| label.key() == word)).map(|index| index as u32)
}

unsafe fn report<D: Device>(handle: Opaque, outcome: Result<()>) -> InitInfo {
    let success = InitInfo { flags: 0, error_count: 0, errors: ptr::null_mut() };
    let Err(error) = outcome else { return success };
    // SAFETY: the handle is the host's, and the list is written only if it has been allocated.
    unsafe {
        complain(handle, &error);
        if let Some(parameter) = culprit::<D>(&error) {
            let errors = libc::malloc(size_of::<InitError>()).cast::<InitError>();
            if !errors.is_null() {
                errors.write(InitError { code: abi::OUT_OF_BOUNDS, parameter });
                return InitInfo { error_count: 1, errors, ..success };
            }
        }
    }
    InitInfo { flags: abi::RETURN_FATAL, ..success }
}

unsafe fn option(options: &abi::Options, name: &CStr) -> Option<f64> {
    // SAFETY: the names are strings, up to a NULL, and each has a value.
    unsafe {
        let names = (0..).map(|index| *options.names.add(index));
        let mut names = names.take_while(|name| !name.is_null());
        names.position(|known| CStr::from_ptr(known) == name).map(|at| *options.values.add(at))
    }
}

pub unsafe extern "C" fn access<D: Device>(
    instance: Opaque,
    model: Opaque,
    id: u32,
    flags: u32,
) -> Opaque {
    let (id, write) = (id as usize, flags & abi::ACCESS_SET != 0);
    let (first_key, first_probe) = (D::SETTINGS.len(), D::SETTINGS.len() + card_keys::<D>().len());
    // SAFETY: by the contract; the one that is not concerned may be NULL.
    let owners =
        unsafe { (instance.cast::<Instance<D>>().as_mut(), model.cast::<Model>().as_mut()) };
    match owners {
        (Some(instance), _) if id < first_key => {
            instance.current &= !write;
            ptr::from_mut(instance.numbers.access(id, write)).cast()
        }
        (_, Some(model)) if (first_key..first_probe).contains(&id) => match id - first_key {
            key @ ..NUMBERS => ptr::from_mut(model.numbers.access(key, write)).cast(),
            key => ptr::from_mut(model.word::<D>(key - NUMBERS)).cast(),
        },
        (Some(instance), _) if (first_probe..first_probe + D::PROBES.len()).contains(&id) => {
            let device = instance.device.get();
            let reading = guard(|| Ok(device.map_or(0.0, |device| device.probe(id - first_probe))));
            instance.reading = reading.unwrap_or(f64::NAN);
            ptr::from_mut(&mut instance.reading).cast()
        }
        _ => ptr::null_mut(),
    }
}

pub unsafe extern "C" fn setup_model<D: Device>(
    handle: Opaque,
    model: Opaque,
    _: *const abi::Options,
    result: *mut InitInfo,
) {
    // SAFETY: by the contract.
    unsafe {
        let model = &mut *model.cast::<Model>();
        result.write(report::<D>(handle, guard(|| model.set_up::<D>())));
    }
}

pub unsafe extern "C" fn setup_instance<D: Device>(
    handle: Opaque,
    instance: Opaque,
    model: Opaque,
    _temperature: f64,
    terminals: u32,
    options: *const abi::Options,
    result: *mut InitInfo,
) {
    // SAFETY: by the contract.
    unsafe {
        let (instance, model) = (&mut *instance.cast::<Instance<D>>(), &*model.cast::<Model>());
        instance.terminals = terminals as usize;
        instance.reltol = option(&*options, c"reltol").unwrap_or(1e-3);
        instance.clock.note_setup();
        result.write(report::<D>(handle, guard(|| instance.set_up(model))));
    }
}

pub unsafe extern "C" fn eval<D: Device>(
    handle: Opaque,
    instance: Opaque,
    model: Opaque,
    info: *const SimInfo,
) -> u32 {
    // SAFETY: by the contract.
    let (instance, model, info) =
        unsafe { (&mut *instance.cast::<Instance<D>>(), &*model.cast::<Model>(), &*info) };
    instance.evaluated = false;
    if !model.usable {
        return abi::RETURN_FATAL;
    }
    let outcome = guard(|| {
        if !instance.current {
            instance.set_up(model)?;
        }
        let mut x = [0.0; MAX_NODES];
        for (value, &row) in x.iter_mut().zip(&instance.ports.rows[..D::NODES.len()]) {
            // SAFETY: the solution has a value for every row.
            *value = unsafe { *info.solution.add(row as usize) };
        }
        Ok(evaluate(instance, info, &x))
    });
    outcome.unwrap_or_else(|error| {
        // SAFETY: the handle is the host's.
        unsafe { complain(handle, &error) };
        abi::RETURN_FATAL
    })
}

fn evaluate<D: Device>(instance: &mut Instance<D>, info: &SimInfo, x: &[f64; MAX_NODES]) -> u32 {
    let Some(device) = instance.device.get_mut() else { return abi::RETURN_FATAL };
    let event = instance.clock.tick(info.flags, info.time, info.next_state.addr());
    // An iteration that has diverged goes on from zero.
    let finite = all_finite(x);
    let stamp = device.evaluate(event, &instance.clock, if finite { x } else { &[0.0; MAX_NODES] });
    instance.ports.linkage = stamp.linkage;
    instance.ports.step_bound = stamp.step_bound.unwrap_or(f64::MAX);
    (instance.stamp, instance.evaluated) = (stamp, true);
    if stamp.unsettled || !finite { abi::RETURN_LIMITED } else { 0 }
}

/// The instance, unless its set-up failed and left it without a place in the matrix.
unsafe fn loadable<'a, D>(instance: Opaque) -> Option<&'a Instance<D>> {
    // SAFETY: by the contract.
    Some(unsafe { &*instance.cast::<Instance<D>>() }).filter(|instance| instance.evaluated)
}

pub extern "C" fn load_noise(_: Opaque, _: Opaque, _: f64, _: *mut f64) {}

pub unsafe extern "C" fn load_rhs_dc<D: Device>(
    instance: Opaque,
    model: Opaque,
    rhs: *mut f64,
    solution: *const f64,
) {
    // SAFETY: the contract is the same.
    unsafe { load_rhs_tran::<D>(instance, model, rhs, solution, 0.0) }
}

/// The host subtracts the whole derivative of the linkage, so the part that the matrix holds is
/// added back.
pub unsafe extern "C" fn load_rhs_tran<D: Device>(
    instance: Opaque,
    _: Opaque,
    rhs: *mut f64,
    _: *const f64,
    rate: f64,
) {
    // SAFETY: by the contract, and the right-hand side has a value for every row.
    unsafe {
        let Some(Instance { ports, stamp, .. }) = loadable::<D>(instance) else { return };
        for (&row, value) in ports.rows[..D::NODES.len()].iter().zip(stamp.rhs) {
            *rhs.add(row as usize) += value;
        }
        if let Some(entry) = D::REACTIVE {
            *rhs.add(ports.rows[D::ENTRIES[entry][0]] as usize) += rate * stamp.linear_linkage;
        }
    }
}

pub unsafe extern "C" fn load_jacobian_resistive<D: Device>(instance: Opaque, model: Opaque) {
    // SAFETY: the contract is the same.
    unsafe { load_jacobian_tran::<D>(instance, model, 0.0) }
}

pub unsafe extern "C" fn load_jacobian_tran<D: Device>(instance: Opaque, _: Opaque, rate: f64) {
    // SAFETY: by the contract, each entry has a pointer into the matrix.
    unsafe {
        let Some(Instance { ports, stamp, .. }) = loadable::<D>(instance) else { return };
        for (&entry, value) in ports.resistive[..D::ENTRIES.len()].iter().zip(stamp.matrix) {
            *entry += value;
        }
        if let Some(entry) = D::REACTIVE {
            *ports.resistive[entry] += rate * stamp.inductance;
        }
    }
}

pub unsafe extern "C" fn load_jacobian_reactive<D: Device>(instance: Opaque, _: Opaque, rate: f64) {
    // SAFETY: by the contract, a reactive entry has a pointer to its imaginary part.
    unsafe {
        if let (Some(instance), Some(_)) = (loadable::<D>(instance), D::REACTIVE) {
            *instance.ports.reactive += rate * instance.stamp.inductance;
        }
    }
}
