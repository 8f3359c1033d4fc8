package walk

// Answer is what a walk found.
type Answer struct {
	// KeyMembers holds the nodes found, best first. It is empty if there are none.
	KeyMembers []uint32
	// Scores holds the score of each of KeyMembers, and never rises.
	Scores []float64
}
