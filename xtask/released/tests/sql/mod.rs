//! The SQL functions, each time both as the extension and as `register` adds them.

mod manual;
mod stored;

use std::ffi::{c_char, c_int};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{fs, ptr};

use rusqlite::{Connection, ffi};

#[derive(Clone, Copy, Debug)]
enum Route {
    Extension,
    Register,
}

/// Runs a test on a fresh copy of a database, by each route. No bytes make an empty database.
fn on_copies_of(database: &[u8], test: impl Fn(&Connection, Route)) {
    for route in [Route::Extension, Route::Register] {
        // The copy can be written, without which SQLite's integrity check would skip the constraints.
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("copy.db");
        fs::write(&path, database).unwrap();
        let connection = Connection::open(path).unwrap();
        match route {
            Route::Extension => load_extension(&connection),
            Route::Register => plumbline_sqlite::register(&connection).unwrap(),
        }
        connection.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF").unwrap();
        test(&connection, route);
    }
}

#[allow(unsafe_code, reason = "SQLite calls an extension through C")]
fn load_extension(connection: &Connection) {
    // Only an extension is given SQLite's table of routines, so an automatic one notes it.
    static ROUTINES: AtomicPtr<ffi::sqlite3_api_routines> = AtomicPtr::new(ptr::null_mut());
    extern "C" fn note(_: *mut ffi::sqlite3, _: *mut *mut c_char, table: *const ffi::sqlite3_api_routines) -> c_int {
        ROUTINES.store(table.cast_mut(), Ordering::SeqCst);
        ffi::SQLITE_OK
    }
    // SAFETY: the entry point gets an open connection, and the static table of the same SQLite.
    unsafe {
        ffi::sqlite3_auto_extension(Some(note));
        Connection::open_in_memory().unwrap();
        let (database, routines) = (connection.handle().cast(), ROUTINES.load(Ordering::SeqCst).cast());
        assert_eq!(plumbline_sqlite::sqlite3_plumblinesqlite_init(database, &mut ptr::null_mut(), routines), 0);
    }
}

/// The first column of each row, which must be text.
#[track_caller]
fn column(connection: &Connection, query: &str) -> Vec<String> {
    let mut statement = connection.prepare(query).unwrap();
    statement.query_map([], |row| row.get(0)).unwrap().collect::<Result<_, _>>().unwrap()
}

/// The extended code of a statement that must fail.
#[track_caller]
fn refusal(connection: &Connection, statement: &str) -> c_int {
    connection.execute_batch(statement).expect_err(statement).sqlite_error().expect(statement).extended_code
}

impl Route {
    fn code_of_failed_assert(self) -> c_int {
        match self {
            Self::Extension => ffi::SQLITE_CONSTRAINT_FUNCTION,
            Self::Register => ffi::SQLITE_ERROR,
        }
    }
}
