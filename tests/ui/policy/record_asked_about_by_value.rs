use nestguard::prelude::*;

struct Post;

fn ask(gate: Gate) {
    let _ = gate.allows("update", Post);
}

fn main() {}
