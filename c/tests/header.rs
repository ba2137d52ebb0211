//! The header is what cbindgen makes of the source.

use std::fs;

#[test]
fn the_header_is_up_to_date() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    let mut header = Vec::new();
    bindings.unwrap().write(&mut header);
    if std::env::var_os("QUALEX_WRITE_HEADER").is_some() {
        fs::write("include/qualex.h", &header).unwrap();
    }
    assert!(fs::read("include/qualex.h").unwrap() == header, "run `make -C c header`");
}
