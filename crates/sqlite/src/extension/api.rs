//! The few routines of SQLite that the extension calls.
//!
//! `rusqlite` can bind these too, but only by a feature that stops every other user of `rusqlite`
//! in the same build from opening a connection.

use std::ffi::{c_char, c_int, c_uchar, c_uint, c_void};

pub(super) const OK: c_int = 0;
pub(super) const ERROR: c_int = 1;
pub(super) const CONSTRAINT_FUNCTION: c_int = 19 | 4 << 8;

pub(super) const INTEGER: c_int = 1;
pub(super) const FLOAT: c_int = 2;
pub(super) const TEXT: c_int = 3;
pub(super) const BLOB: c_int = 4;

pub(super) const UTF8: c_uchar = 1;
/// In place of a destructor, this has SQLite make its own copy.
pub(super) const TRANSIENT: isize = -1;

pub(super) type Database = *mut c_void;
pub(super) type Context = *mut c_void;
pub(super) type Value = *mut c_void;

type Destructor = unsafe extern "C" fn(*mut c_void);
pub(super) type Body = unsafe extern "C" fn(Context, c_int, *const Value);
type Unused = *const c_void;

/// Declares routines, each with its index in `sqlite3_api_routines`. That table only ever grows at
/// its end, or no compiled extension would survive an update.
macro_rules! routines {
    ($table:ident { $($index:literal $name:ident: fn $parameters:tt $(-> $result:ty)?;)* }) => {
        // Two tables are equal if they lead to the same code, so equal addresses are just what is asked.
        #[allow(unpredictable_function_pointer_comparisons)]
        #[derive(Clone, Copy, PartialEq)]
        pub(super) struct $table {
            $(pub(super) $name: unsafe extern "C" fn $parameters $(-> $result)?,)*
        }

        impl $table {
            /// # Safety
            ///
            /// `table` is the `sqlite3_api_routines` of a release that has all of these.
            pub(super) unsafe fn read(table: *const c_void) -> Option<Self> {
                // SAFETY: each entry is null, or a function with the signature that sqlite3ext.h gives.
                unsafe { Some(Self { $($name: table.cast::<Option<_>>().add($index).read()?,)* }) }
            }
        }
    };
}

// What every release has, and serves to turn an old one away.
routines!(Greeting {
    67 libversion_number: fn() -> c_int;
    69 mprintf: fn(*const c_char, ...) -> *mut c_char;
});

routines!(Api {
    61 get_auxdata: fn(Context, c_int) -> *mut c_void;
    80 result_error: fn(Context, *const c_char, c_int);
    82 result_int: fn(Context, c_int);
    84 result_null: fn(Context);
    92 set_auxdata: fn(Context, c_int, *mut c_void, Destructor);
    101 user_data: fn(Context) -> *mut c_void;
    102 value_blob: fn(Value) -> *const u8;
    103 value_bytes: fn(Value) -> c_int;
    105 value_double: fn(Value) -> f64;
    107 value_int64: fn(Value) -> i64;
    109 value_text: fn(Value) -> *const u8;
    113 value_type: fn(Value) -> c_int;
    146 result_error_code: fn(Context, c_int);
    162 create_function_v2:
        fn(Database, *const c_char, c_int, c_int, *mut c_void, Body, Unused, Unused, Destructor) -> c_int;
    202 result_text64: fn(Context, *const c_char, u64, isize, c_uchar);
    209 result_subtype: fn(Context, c_uint);
});
