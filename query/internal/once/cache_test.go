package once

import (
	"errors"
	"strconv"
	"testing"
)

func TestCacheKeepsTheLatestWithinItsLimits(t *testing.T) {
	var c Cache[int]
	made := 0
	get := func(key string, bytes int) {
		if _, err := c.Get(t.Context(), key, func() (*int, int, error) { made++; return new(0), bytes, nil }); err != nil {
			t.Fatal(err)
		}
	}
	for _, key := range []string{"a", "b", "a", "c", "a", "c"} {
		get(key, MaxBytes/2)
	}
	if made != 3 || c.Peek("b") != nil {
		t.Errorf("%d values were made, and b is %v; want 3, and b gone", made, c.Peek("b"))
	}
	failure := errors.New("no")
	if _, err := c.Get(t.Context(), "d", func() (*int, int, error) { return nil, MaxBytes, failure }); !errors.Is(err, failure) || c.Peek("a") == nil {
		t.Errorf("a failure gives %v, or takes the place of a value", err)
	}
	if get("huge", 2*MaxBytes); c.Peek("huge") == nil || c.Peek("a") != nil {
		t.Error("the latest value must stay, alone, even past the limit")
	}
	for i := range 2 * maxEntries {
		get(strconv.Itoa(i), 1)
	}
	if len(c.entries) != maxEntries {
		t.Errorf("%d entries are kept", len(c.entries))
	}
}
