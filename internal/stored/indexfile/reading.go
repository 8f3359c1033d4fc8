package indexfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// compareReadings warns if the index at path read its input another way than this build has.
func (j *job) compareReadings(path string, in *graphfile.Input) {
	old, err := store.Open(path)
	if err != nil {
		return
	}
	defer old.Close()
	before, now := old.Info().Reading, in.Reading
	if before == nil {
		now = nil
		for _, s := range old.Info().Sources {
			before = withGuesses(before, s.ReadAs)
		}
		for _, s := range in.Sources {
			now = withGuesses(now, s.Guesses())
		}
	}
	if len(before) > 0 && len(now) > 0 && !slices.Equal(before, now) {
		j.warn(fmt.Sprintf("the input was read another way than for the old index: it was [%s], and is now [%s]; cks-index preview shows the flags that pin a reading",
			strings.Join(before, "] and ["), strings.Join(now, "] and [")))
	}
}

// withGuesses adds to a sorted set the format, separator, header and columns in a source's
// ReadAs, which is all that an index without a recorded reading tells of it.
func withGuesses(set []string, readAs string) []string {
	reading := strings.ReplaceAll(strings.Join(guesses().FindAllString(readAs, -1), ", "), ", , ", ", ")
	if at, found := slices.BinarySearch(set, reading); !found {
		return slices.Insert(set, at, reading)
	}
	return set
}

var guesses = sync.OnceValue(func() *regexp.Regexp {
	const column = `(\d+|"(\\.|[^"])*")`
	return regexp.MustCompile(`^\w+|\S+-separated|, (no )?header\b|\bcolumns ` + column + ` and ` + column)
})
