//! `plumbline-sqlite`.

use std::ffi::{c_char, c_int, c_void};

functions! { plumbline_sqlite {
    fn register(connection: &rusqlite::Connection) -> rusqlite::Result<()>;
}}

const _: unsafe extern "C" fn(*mut c_void, *mut *mut c_char, *const c_void) -> c_int =
    plumbline_sqlite::sqlite3_plumblinesqlite_init;
