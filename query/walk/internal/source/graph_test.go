package source

import "testing"

// At alpha 2, e^skew overflows for a hub with one edge unlike its million others.
func TestExtremeSkewStaysFinite(t *testing.T) {
	if mean := (Features{Mean: 2, Skew: 1000}).CorrectedMean(2); !(mean*mean > 0) {
		t.Errorf("the corrected mean is %g", mean)
	}
}
