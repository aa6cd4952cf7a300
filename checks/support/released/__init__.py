"""The parts of checks/release. A part is a module with check(release, today), run in an empty folder."""
