package server

import "context"

// Parameters lists what each operation's handler accepts.
var Parameters = map[string][]string{
	"keyMembers": searchParameters,
	"batch":      searchParameters,
	"community":  communityParameters,
	"nodes":      nodesParameters,
}

// WaitingPerSlot is the length of the queue for one costly slot.
const WaitingPerSlot = waitingPerSlot

// Operations lists each route as "METHOD path".
func (s *Server) Operations() (operations []string) {
	for path, r := range s.routes {
		if r.get != nil {
			operations = append(operations, "GET "+path)
		}
		if r.post != nil {
			operations = append(operations, "POST "+path)
		}
	}
	return operations
}

// HoldSlot stands in for a costly request that runs until release is called.
func (s *Server) HoldSlot() (release func(), err error) {
	return s.costly.leave, s.costly.enter(context.Background())
}

// Waiting returns the number of costly requests in the queue.
func (s *Server) Waiting() int { return int(s.costly.waiting.Load()) }
