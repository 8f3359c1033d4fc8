package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

// NoWeight is the value of Options.Weight that ignores all weights.
const NoWeight = "none"

func (o *Options) ignoresWeights() bool { return o.Weight == NoWeight || o.Repeats == graph.Count }

// askingFlag returns the flag that calls for a column of weights, or "".
func (o *Options) askingFlag() string {
	switch {
	case o.ignoresWeights():
		return ""
	case o.Repeats == graph.Sum && !o.AllowEmpty: // changes may be removals only
		return "--repeats sum"
	case o.MinWeight != nil:
		return "--min-weight"
	case o.Weight != "":
		return "--weight"
	}
	return ""
}

// needsWeights reports whether the reading fails if they cannot be stored. With
// --min-weight alone, they have done their work once the light rows are dropped.
func (o *Options) needsWeights() bool { return o.Repeats.Adds() || o.askingFlag() == "--weight" }

func (o *Options) checkWeights() error {
	switch {
	case !slices.Contains([]graph.Repeats{"", graph.Max, graph.Sum, graph.Count}, o.Repeats):
		return fmt.Errorf("--repeats must be max, sum or count, not %s", report.Quote(string(o.Repeats)))
	case o.MinWeight != nil && math.IsNaN(*o.MinWeight):
		return errors.New("--min-weight must be a number")
	case o.Repeats == graph.Count && o.Weight != "" && o.Weight != NoWeight:
		return errors.New("--repeats count counts rows, and reads no --weight: to add the weights up, give --repeats sum")
	case o.Weight == NoWeight && o.Repeats != graph.Count && (o.MinWeight != nil || o.Repeats == graph.Sum):
		return errors.New("--weight none ignores the weights that --min-weight and --repeats sum need; to count rows, give --repeats count")
	case o.Project != "" && o.Repeats != graph.Count && o.needsWeights():
		return errors.New("a row's weight does not carry over to the pairs of --project: --repeats count weighs each by the things shared, and --keep or --min-weight drops light rows")
	}
	return nil
}

// ofRows returns what the sinks do with the weights of rows.
func (o *Options) ofRows() sink.Weighing {
	w := sink.Weighing{Ignored: o.ignoresWeights(), Unstored: o.Project != "", Asked: o.askingFlag() != "", Needed: o.needsWeights()}
	if !o.Repeats.Adds() {
		w.MinWeight = o.MinWeight
	}
	return w
}

// ofPairs returns what the collector of the final edges does with them.
func (o *Options) ofPairs() collect.Weighing {
	w := collect.Weighing{Repeats: cmp.Or(o.Repeats, graph.Max), Needed: o.needsWeights()}
	if o.Repeats.Adds() {
		w.Least = o.MinWeight
	}
	return w
}

// takeWeights puts the result's weights into the input, with what the user should know of them.
func (r *reader) takeWeights(result collect.Result) {
	in, found := r.input, &r.found
	in.Weights, in.WeightColumn, in.Light, in.LeftOut = result.Weights, found.Column, found.Light+result.Light, found.LeftOut
	in.MinWeight, in.Keep = r.opts.MinWeight, r.opts.Keep
	if result.Unfit {
		r.log.Warn("the weights were left out, since they would not fit in memory; to keep them, give more --memory")
	}
	// A matrix or a graph file of ones has them only because its format wants a value.
	if w := in.Weights; w != nil && !r.opts.AllowEmpty && !found.Asked && !found.Needed && found.Column == "" && !slices.ContainsFunc(w.Values, func(x float64) bool { return x < 1 || x > 1 }) {
		in.Weights = nil
		w.Release()
	}
	if w := in.Weights; w != nil && r.opts.ofPairs().Least != nil && slices.ContainsFunc(w.Values, math.IsNaN) {
		r.log.Warn("--min-weight kept the edges that have no weight")
	}
	if in.Weights == nil && found.Passed != "" && !r.opts.Repeats.Adds() && r.opts.Project == "" {
		in.Hints = append(in.Hints, fmt.Sprintf("column %s has numbers but no name; if they are weights, give --weight %[1]s", found.Passed))
	}
	if !r.opts.Repeats.Adds() && r.opts.Project == "" && in.Repeats > int64(in.Graph.Edges()) {
		hint := "most rows repeat a pair; to weigh each pair by its number of rows, give --repeats count"
		if in.Weights != nil {
			hint += ", or --repeats sum to add their weights up"
		}
		in.Hints = append(in.Hints, hint)
	}
}

// checkWeightsFound refuses a flag that asked for weights where there are none.
func (r *reader) checkWeightsFound() error {
	flag, in := r.opts.askingFlag(), r.input
	if flag == "" || r.found.Weighed > 0 || in.Weights != nil || in.Graph.Edges() == 0 {
		return nil
	}
	err := fmt.Errorf("%s was given, but no edge has a weight", flag)
	if r.opts.Weight != "" {
		err = fmt.Errorf("%w in %s", err, report.Quote(r.opts.Weight))
	}
	if len(r.found.Offered) > 0 {
		return fmt.Errorf("%w; the edges have %s", err, report.QuoteAll(r.found.Offered))
	}
	return err
}

// afterKeep completes a message about the graph, if --keep has made it smaller.
func (r *reader) afterKeep() string {
	if r.found.LeftOut > 0 {
		return " that --keep left"
	}
	return ""
}

// checkKept refuses conditions that no row meets.
func (r *reader) checkKept() error {
	if r.found.Kept > 0 || r.found.LeftOut == 0 {
		return nil
	}
	err := fmt.Errorf("--keep kept none of the %s; %s", report.Counted(r.found.LeftOut, "row"), strings.Join(r.found.Seen, "; "))
	if !r.opts.AllowEmpty {
		return err
	}
	r.log.Warn("%v", err)
	return nil
}
