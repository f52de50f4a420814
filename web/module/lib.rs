//! The batch protocol as a WebAssembly module with no imports.
//!
//! The caller writes a request where [`reserve`] points, calls [`answer`], and reads the reply where
//! [`address`] points. Both are JSON in UTF-8. A panic is a trap, which spoils the instance.

use std::cell::RefCell;

thread_local! {
    /// The request, and then its reply.
    static TEXT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request of this many bytes, and says where.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(bytes: usize) -> *mut u8 {
    TEXT.set(vec![0; bytes]);
    address()
}

/// Replaces the request by its reply, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let reply = ringfold::request::answer(&String::from_utf8_lossy(&TEXT.take()), None);
    TEXT.with_borrow_mut(|text| reply.write(&mut *text).map_or(0, |()| text.len()))
}

/// Where the text is.
#[unsafe(no_mangle)]
pub extern "C" fn address() -> *mut u8 {
    TEXT.with_borrow_mut(|text| text.as_mut_ptr())
}
