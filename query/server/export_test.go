package server

import (
	"context"
	"errors"
)

// Parameters lists what each operation's handler accepts.
var Parameters = map[string][]string{
	"keyMembers": namesOf(searchParameters),
	"batch":      namesOf(searchParameters),
	"community":  namesOf(communityParameters),
	"members":    namesOf(membersParameters),
	"map":        namesOf(mapParameters),
	"attribute":  namesOf(attributeParameters),
	"nodes":      namesOf(nodesParameters),
}

// OpenAPI returns the document that the server serves.
var OpenAPI = openAPI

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
	t := &ticket{client: context.Background(), admitted: make(chan bool, 1)}
	if _, ok := s.costly.enter(context.Background(), t); !ok {
		return nil, errBusy
	}
	return func() { s.costly.change(func() { s.costly.running = without(s.costly.running, t) }) }, nil
}

// HoldMemory stands in for slow readers, which hold all but some bytes until release is called.
func (s *Server) HoldMemory(spare int) (release func(), err error) {
	a, b := new(ticket), new(ticket)
	return func() { s.costly.release(a); s.costly.release(b) },
		errors.Join(s.costly.hold(a, gateBytes/2), s.costly.hold(b, gateBytes/2-spare))
}

// Waiting returns the number of costly requests in the queue.
func (s *Server) Waiting() int { _, waiting, _ := s.costly.load(); return waiting }

// Held returns the memory that answers hold.
func (s *Server) Held() int { _, _, bytes := s.costly.load(); return bytes }
