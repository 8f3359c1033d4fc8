package graph

// Attribute is something that is known of nodes, such as their age or department.
type Attribute struct {
	Name string
	// Values holds each node's value, or "" where it has none. An attribute is
	// numeric if all its values are numbers as JSON writes them.
	Values []string
}
