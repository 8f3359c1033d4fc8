package render_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

func TestAMapShowsSizesLinksAndWhatIsShared(t *testing.T) {
	cluster := func(number, size int, team string, share float64, links ...query.Link) query.Result {
		return query.Result{
			Status: query.OK, Scope: query.Cluster, Cluster: number, ScopeSize: size, Links: links,
			KeyMembers: []string{fmt.Sprint("k", number), "x"}, Names: map[string]string{"x": "<b>"},
			InCommon: map[string]query.Common{"team": {Value: query.Value{Text: team}, Share: share}},
		}
	}
	clusters := []query.Result{
		cluster(4, 80, "red", 0.125, query.Link{Cluster: 6, Edges: 9}, query.Link{Cluster: 1, Edges: 50}),
		cluster(5, 20, "blue", 0.05),
		cluster(6, 20, "blue", 1, query.Link{Cluster: 4, Edges: 9}),
		cluster(7, 0, "", 0),
	}
	team := &query.Attribute{Name: "team", Values: []query.Value{{Text: "blue"}, {Text: "green"}, {Text: "red"}}}
	p := readPicture(t, string(render.AppendMap(nil, clusters, team)))
	if want := map[string]string{"4": "4|k4, <b>|red, 13%", "5": "5|k5, <b>", "6": "6|k6, <b>|blue, 100%"}; !reflect.DeepEqual(p.labels, want) {
		t.Errorf("the labels are %q", p.labels)
	}
	if !slices.Equal(p.lines, []string{"4 6"}) || math.Abs(p.radii["4"]-2*p.radii["5"]) > 1 || !slices.Equal(p.legend, []string{"team:", "blue", "red", "none in common"}) {
		t.Errorf("the lines are %q, the radii %v and the legend %q", p.lines, p.radii, p.legend)
	}
	if text := string(render.AppendMap(nil, clusters[3:], nil)); !strings.Contains(text, "no cluster has a member") {
		t.Errorf("got %s", text)
	}
}

func TestTheLegendExplainsEveryColour(t *testing.T) {
	for _, test := range []struct {
		values  int
		numbers bool
		want    string
	}{
		{3, false, "v: 0 1 2 none"},
		{14, false, "v: 1 2 3 4 5 6 7 8 9 10 11 12 other none"},
		{15, true, "v: 0 to 2 3 to 5 6 to 8 9 to 11 12 to 14 none"},
	} {
		r := drawable(20, 0, 0, strconv.Itoa)
		r.Subgraph.Color, r.Attributes = &query.Attribute{Name: "v"}, map[string]map[string]query.Value{}
		for u := range 20 {
			value := query.Value{Text: strconv.Itoa(u % test.values), Number: test.numbers}
			if u < test.values {
				r.Subgraph.Color.Values = append(r.Subgraph.Color.Values, value)
			}
			r.Attributes[strconv.Itoa(u)] = map[string]query.Value{"v": value}
		}
		delete(r.Attributes, "0")
		p := checkPicture(t, r)
		if got := strings.Join(p.legend[slices.Index(p.legend, "v:"):], " "); got != test.want {
			t.Errorf("%d values: got %q; want %q", test.values, got, test.want)
		}
	}
}
