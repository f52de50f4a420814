//! Any bytes are read as lines, and each line gets one line of JSON that blames no defect.

#![no_main]

#[allow(dead_code)]
#[path = "../../src/bin/ringfold/files.rs"]
mod files;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Box::new(std::io::Cursor::new(bytes.to_vec()));
    let Ok(lines) = files::Lines::new("input".into(), source) else { panic!("memory is readable") };
    for line in lines.requests().flatten() {
        let mut reply = Vec::new();
        ringfold::request::answer(&line, "0.05".parse().ok()).write(&mut reply).unwrap();
        assert_eq!(reply.iter().position(|&byte| byte == b'\n'), Some(reply.len() - 1));
        let reply: serde_json::Value = serde_json::from_slice(&reply).unwrap();
        assert_ne!(reply["error"]["kind"], "internal");
    }
});
