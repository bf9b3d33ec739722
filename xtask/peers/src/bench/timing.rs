//! Times contenders in turn, so that whatever else the machine does falls on all of them alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Times;

const SAMPLE: Duration = Duration::from_millis(1);

/// Whoever has taken this long on a set gets no more samples after its second.
const ENOUGH: Duration = Duration::from_secs(1);

/// One pass does not bring a large set back into the caches.
const WARMING_PASSES: u32 = 3;

/// One pass over a set, which notes a verdict for each document.
pub(super) type Pass<'a> = Box<dyn Fn(&mut Verdicts) + 'a>;

pub(super) struct Contender<'a> {
    pub(super) name: &'static str,
    pub(super) role: Role,
    pub(super) pass: Pass<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Its verdicts must equal ours.
    Rival,
    /// It is left out of a set on which its verdicts differ.
    Guest,
    /// It validates nothing, and shows what merely reading the input costs.
    Floor,
}

pub(super) type Verdicts = Vec<bool>;

/// The least time of a pass of each contender, of which ours is the first. Noise only adds time.
pub(super) fn measure(mut contenders: Vec<Contender<'_>>, rounds: u32) -> Result<Times> {
    let verdicts_of = |contender: &Contender<'_>| {
        let mut verdicts = Verdicts::new();
        (contender.pass)(&mut verdicts);
        verdicts
    };
    let ours = verdicts_of(&contenders[0]);
    for rival in contenders.iter().filter(|contender| contender.role == Role::Rival) {
        let difference = verdicts_of(rival).iter().zip(&ours).position(|(theirs, ours)| theirs != ours);
        ensure!(difference.is_none(), "{} disagrees on document {}", rival.name, difference.unwrap_or(0));
    }
    contenders.retain(|contender| contender.role != Role::Guest || verdicts_of(contender) == ours);

    let mut verdicts = Verdicts::new();
    let mut time = |contender: &Contender<'_>, passes: u32| {
        let start = Instant::now();
        for _ in 0..passes {
            verdicts.clear();
            (contender.pass)(black_box(&mut verdicts));
        }
        start.elapsed() / passes
    };
    let passes_for = |contender| (SAMPLE.as_nanos() / time(contender, 1).as_nanos().max(1)).max(1) as u32;
    let passes: Vec<_> = contenders.iter().map(passes_for).collect();
    let (mut least, mut spent) = (vec![Duration::MAX; contenders.len()], vec![Duration::ZERO; contenders.len()]);
    for round in 0..rounds {
        let mut turns: Vec<_> = (0..contenders.len()).collect();
        // Whoever comes second finds the caches warmer still, so the first two swap places.
        if round % 2 == 1 && turns.len() > 1 {
            turns.swap(0, 1);
        }
        for turn in turns {
            if round < 2 || spent[turn] < ENOUGH {
                let start = Instant::now();
                time(&contenders[turn], WARMING_PASSES);
                least[turn] = time(&contenders[turn], passes[turn]).min(least[turn]);
                spent[turn] += start.elapsed();
            }
        }
    }
    Ok(contenders.iter().zip(least).map(|(contender, least)| (contender.name, least.as_secs_f64())).collect())
}
