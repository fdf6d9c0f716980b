//! Stamps the build, so that it uses only the private state that the same source wrote.

fn main() -> std::io::Result<()> {
    source_stamp::write(&["src"])
}
