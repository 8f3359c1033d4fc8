package query

import (
	"errors"
	"fmt"

	"github.com/cks-graph/cks/query/internal/scope"
)

// ErrBadRequest matches, by [errors.Is], every error that is the request's
// fault: a value out of range, or settings that make no sense together.
var ErrBadRequest = errors.New("bad request")

// ErrNotExact matches, by [errors.Is], the error of a request that needs an
// exact answer where the index has none. The message says what is missing.
var ErrNotExact = errors.New("no exact answer")

// ErrTooLarge matches, by [errors.Is], the error of a scope that has more than
// 1,000,000 nodes or 10,000,000 edges.
var ErrTooLarge = scope.ErrTooLarge

// requestError is ErrBadRequest with a message of its own.
type requestError string

func (e requestError) Error() string      { return string(e) }
func (requestError) Is(target error) bool { return target == ErrBadRequest }

func badRequest(format string, args ...any) error {
	return requestError(fmt.Sprintf(format, args...))
}
