pub fn update(_: bool) -> anyhow::Result<()> {
    Ok(())
}
