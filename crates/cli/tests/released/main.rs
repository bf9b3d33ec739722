//! Replays what the command did at commit 80ff267. Read `xtask/released/README.md` before changing anything here.

// The transcripts hold Unix paths.
#![cfg(unix)]

mod compare;
mod replay;
mod server;
mod transcript;

macro_rules! transcripts {
    ($($name:ident),+) => {$(
        #[test]
        fn $name() {
            replay::replay(include_str!(concat!("transcripts/", stringify!($name), ".txt")));
        }
    )+};
}

transcripts!(cache, config, flags, manual, outputs, statuses);
