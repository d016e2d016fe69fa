use nestguard::prelude::*;

fn ask(gate: Gate) {
    let _ = gate.allow_if(1, None);
}

fn main() {}
