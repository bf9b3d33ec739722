//! The functions as a loadable extension.

mod api;

use std::ffi::{c_char, c_int, c_void};
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::{ptr, slice};

use plumbline::Validator;

use self::api::{Api, Greeting};
use crate::argument::Argument;
use crate::cache::Cache;
use crate::function::{Answer, Call, Function, JSON_SUBTYPE, Parameter};

/// The first release that knows of innocuous functions.
const OLDEST_SQLITE: c_int = 3_031_000;

/// The routines of each copy of SQLite that has loaded the extension. A process can hold several, as when Python
/// imports both `sqlite3` and `apsw`, and none can read another's values.
static LIBRARIES: [OnceLock<Api>; BODIES.len()] = [const { OnceLock::new() }; BODIES.len()];

/// The callback for each of [`LIBRARIES`]. The routines cannot be kept in a function's user data, since it takes one of
/// them to read that. So only a callback's own address can tell which library is calling.
const BODIES: [api::Body; 8] = [body::<0>, body::<1>, body::<2>, body::<3>, body::<4>, body::<5>, body::<6>, body::<7>];

/// What SQLite holds for one function on one connection.
struct Registration {
    function: Function,
    cache: Arc<Cache>,
}

/// The entry point, which SQLite finds by the library's name.
///
/// A program that links this crate can pass it to `sqlite3_auto_extension`.
///
/// # Safety
///
/// The arguments must be those that SQLite gives to an extension's entry point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sqlite3_plumblinesqlite_init(
    database: *mut c_void,
    error_message: *mut *mut c_char,
    routines: *const c_void,
) -> c_int {
    // A build of SQLite that cannot load extensions has no table to give.
    if routines.is_null() {
        return api::ERROR;
    }
    // SAFETY: the table and the place for a message are SQLite's. The later routines are read only
    // from a release that has them.
    let (api, body) = unsafe {
        let Some(greeting) = Greeting::read(routines) else { return api::ERROR };
        let is_recent = (greeting.libversion_number)() >= OLDEST_SQLITE;
        let Some(api) = is_recent.then(|| Api::read(routines)).flatten() else {
            *error_message = (greeting.mprintf)(c"Plumbline needs SQLite 3.31 or later".as_ptr());
            return api::ERROR;
        };
        let Some(library) = LIBRARIES.iter().position(|known| *known.get_or_init(|| api) == api) else {
            let message =
                c"Plumbline is already loaded into %d other copies of SQLite in this process, which is its limit";
            *error_message = (greeting.mprintf)(message.as_ptr(), LIBRARIES.len() as c_int);
            return api::ERROR;
        };
        (api, BODIES[library])
    };

    let cache = Arc::new(Cache::default());
    let register = |function: Function| {
        let (name, arity, flags) = (function.name().as_ptr(), Function::ARITY, function.flags());
        let data = Box::into_raw(Box::new(Registration { function, cache: Arc::clone(&cache) })).cast();
        let (none, destroy) = (ptr::null(), destroy::<Registration>);
        // SAFETY: the connection is open, and takes over the box even if this fails.
        unsafe { (api.create_function_v2)(database, name, arity, flags, data, body, none, none, destroy) }
    };
    Function::ALL.into_iter().map(register).find(|&status| status != api::OK).unwrap_or(api::OK)
}

unsafe extern "C" fn destroy<T>(boxed: *mut c_void) {
    // SAFETY: SQLite was given this with a box of `T`, and calls it once.
    let boxed = unsafe { Box::from_raw(boxed.cast::<T>()) };
    let _ = catch_unwind(AssertUnwindSafe(|| drop(boxed)));
}

unsafe extern "C" fn body<const LIBRARY: usize>(context: api::Context, _count: c_int, arguments: *const api::Value) {
    let Some(api) = LIBRARIES[LIBRARY].get() else { return };
    // SAFETY: this was registered with a `Registration`, and for exactly two arguments.
    let (Registration { function, cache }, arguments) =
        unsafe { (&*(api.user_data)(context).cast::<Registration>(), *arguments.cast::<[api::Value; 2]>()) };
    let call = RawCall { api, context, arguments };
    let answer = catch_unwind(AssertUnwindSafe(|| function.call(cache, &call)));
    call.answer(answer.unwrap_or_else(|_| Answer::Error(function.message("internal error"))));
}

/// Its pointers are valid for as long as it lives, which is within one call of [`body`].
struct RawCall {
    api: &'static Api,
    context: api::Context,
    arguments: [api::Value; 2],
}

impl RawCall {
    fn answer(self, answer: Answer) {
        let Self { api, context, .. } = self;
        // SAFETY: the context is live, and SQLite copies each text before it is dropped here.
        unsafe {
            match &answer {
                Answer::Null => (api.result_null)(context),
                Answer::Boolean(holds) => (api.result_int)(context, c_int::from(*holds)),
                Answer::Json(text) => {
                    (api.result_text64)(context, text.as_ptr().cast(), text.len() as u64, api::TRANSIENT, api::UTF8);
                    (api.result_subtype)(context, JSON_SUBTYPE);
                }
                Answer::Violation(message) | Answer::Error(message) => {
                    (api.result_error)(
                        context,
                        message.as_ptr().cast(),
                        message.len().try_into().unwrap_or(c_int::MAX),
                    );
                    if matches!(answer, Answer::Violation(_)) {
                        (api.result_error_code)(context, api::CONSTRAINT_FUNCTION);
                    }
                }
            }
        }
    }
}

impl Call for RawCall {
    fn argument(&self, parameter: Parameter) -> Option<Argument<'_>> {
        let (api, value) = (self.api, self.arguments[parameter as usize]);
        // SAFETY: the value is live. Its length is asked for after its bytes, which may convert
        // it, and nothing converts it again while they are borrowed.
        unsafe {
            // Null is an empty BLOB, or text that there was no memory to convert. Neither is JSON.
            let bytes = |start: *const u8| match start.is_null() {
                true => &[],
                false => slice::from_raw_parts(start, (api.value_bytes)(value) as usize),
            };
            match (api.value_type)(value) {
                api::INTEGER => Some(Argument::Integer((api.value_int64)(value))),
                api::FLOAT => Some(Argument::Real((api.value_double)(value))),
                api::TEXT => Some(Argument::Text(bytes((api.value_text)(value)))),
                api::BLOB => Some(Argument::Blob(bytes((api.value_blob)(value)))),
                _ => None,
            }
        }
    }

    fn kept(&self) -> Option<impl Deref<Target = Validator>> {
        // SAFETY: only `keep` sets this. SQLite frees it after the call or at the next `keep`, which
        // is called only if there was none.
        unsafe { (self.api.get_auxdata)(self.context, Parameter::Schema as c_int).cast::<Validator>().as_ref() }
    }

    fn keep(&self, validator: Validator) {
        let boxed = Box::into_raw(Box::new(validator)).cast();
        // SAFETY: the context is live, and takes over the box.
        unsafe { (self.api.set_auxdata)(self.context, Parameter::Schema as c_int, boxed, destroy::<Validator>) }
    }
}
