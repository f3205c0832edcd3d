//! Prints the catalogue's JSON Schemas, from which the npm package's types and methods are written.

fn main() {
    println!("{}", vault_core::bindings::schemas());
}
