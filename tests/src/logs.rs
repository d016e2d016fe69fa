//! The log, as a person would read it.

use std::cell::RefCell;
use std::io;
use std::sync::Once;

thread_local!(static LOG: RefCell<Vec<u8>> = RefCell::default());

struct ThisThread;

impl io::Write for ThisThread {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LOG.with_borrow_mut(|log| log.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What this thread has logged since the last call. The first call starts the recording.
pub fn take_log() -> String {
    // One subscriber for the process: `tracing` caches interest across threads.
    static START: Once = Once::new();
    START.call_once(|| {
        tracing_subscriber::fmt()
            .with_ansi(false)
            .with_writer(|| ThisThread)
            .init()
    });
    String::from_utf8(LOG.take()).unwrap()
}
