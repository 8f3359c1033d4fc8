package report

// Tally counts events, and keeps the first as an example.
type Tally struct {
	Count, Line int64
	Example     string
}

// Add counts an event. Only the first has its example made.
func (t *Tally) Add(line int64, example func() string) {
	if t.Count++; t.Count == 1 {
		t.Line, t.Example = line, example()
	}
}

// Merge adds another thread's events, and keeps the earlier example.
func (t *Tally) Merge(other Tally) {
	if other.Count > 0 && (t.Count == 0 || other.Line < t.Line) {
		t.Line, t.Example = other.Line, other.Example
	}
	t.Count += other.Count
}
