//! One process, with several copies of SQLite. The extension counts them for the whole process, so this test has one
//! to itself.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use rusqlite::{Connection, ffi};

/// How many entries of `sqlite3_api_routines` are copied. The extension reads no later one.
const ENTRIES: usize = 210;
/// The index of `sqlite3_result_int` among them.
const RESULT_INT: usize = 82;

type ResultInt = unsafe extern "C" fn(*mut ffi::sqlite3_context, c_int);

/// Tells which library was called, by answering with its number for true.
unsafe extern "C" fn result_int<const LIBRARY: c_int>(context: *mut ffi::sqlite3_context, value: c_int) {
    // SAFETY: the extension passes on the context that SQLite gave it.
    unsafe { ffi::sqlite3_result_int(context, value * LIBRARY) }
}

/// Loads the extension as another library would: with a table of routines in which one is that library's own.
fn load(result_int: ResultInt) -> Result<Connection, String> {
    static ROUTINES: AtomicPtr<ffi::sqlite3_api_routines> = AtomicPtr::new(ptr::null_mut());
    extern "C" fn note(_: *mut ffi::sqlite3, _: *mut *mut c_char, table: *const ffi::sqlite3_api_routines) -> c_int {
        ROUTINES.store(table.cast_mut(), Ordering::SeqCst);
        ffi::SQLITE_OK
    }
    // SAFETY: the entry point gets an open connection, and routines that work on it. SQLite allocated the message.
    unsafe {
        ffi::sqlite3_auto_extension(Some(note));
        let (connection, mut message) = (Connection::open_in_memory().unwrap(), ptr::null_mut());
        let mut routines = ROUTINES.load(Ordering::SeqCst).cast::<[*const c_void; ENTRIES]>().read();
        routines[RESULT_INT] = result_int as *const c_void;
        let (database, routines) = (connection.handle().cast(), routines.as_ptr().cast());
        if plumbline_sqlite::sqlite3_plumblinesqlite_init(database, &mut message, routines) == ffi::SQLITE_OK {
            return Ok(connection);
        }
        let text = CStr::from_ptr(message).to_string_lossy().into_owned();
        ffi::sqlite3_free(message.cast());
        Err(text)
    }
}

#[test]
fn each_library_is_answered_through_its_own_routines() {
    let libraries: [ResultInt; 8] = [
        result_int::<1>,
        result_int::<2>,
        result_int::<3>,
        result_int::<4>,
        result_int::<5>,
        result_int::<6>,
        result_int::<7>,
        result_int::<8>,
    ];
    let answer = |connection: Connection| -> c_int {
        connection.query_row("SELECT json_schema_valid('{}', '1')", [], |row| row.get(0)).unwrap()
    };
    let connections = libraries.map(|library| load(library).unwrap());
    assert!(load(result_int::<9>).unwrap_err().contains("8 other copies of SQLite"));
    assert_eq!(connections.map(answer), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(answer(load(libraries[2]).unwrap()), 3);
}
