package main

import "testing"

func TestNothingIsStale(t *testing.T) {
	for _, o := range outputs {
		if old, fresh, err := o.render(); err != nil {
			t.Error(err)
		} else if old != fresh {
			t.Errorf("%s is stale: run go generate ./query/...", o.path)
		}
	}
}
