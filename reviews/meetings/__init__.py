"""The committee's meetings: agenda, pack, attendance and minutes."""
