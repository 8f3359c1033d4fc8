package query_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/cks-graph/cks/query"
)

// openExample indexes the example graph. A program that has an index file
// calls query.Open(path, query.Options{}) instead.
func openExample() *query.Engine {
	engine, err := query.OpenGraph(context.Background(), []string{"../docs/example.csv"}, query.GraphOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return engine
}

func Example() {
	ctx := context.Background()
	engine, err := query.OpenGraph(ctx, []string{"../docs/example.csv"}, query.GraphOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()

	result, err := engine.Search(ctx, query.Request{Nodes: []string{"dormouse"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("k:", result.K, "members:", result.CommunitySize)
	fmt.Println("key_k:", result.KeyK, result.KeyMembers)
	// Output:
	// k: 3 members: 27
	// key_k: 6 [badger fox hare hedgehog owl stoat wren]
}

// Triangle connectivity keeps apart groups that only share a node.
func ExampleEngine_Search_group() {
	engine := openExample()
	defer engine.Close()

	for _, connectivity := range []query.Connectivity{query.Edge, query.Triangle} {
		result, err := engine.Search(context.Background(), query.Request{
			Nodes:        []string{"frog", "gull"},
			Connectivity: connectivity,
		})
		fmt.Println(connectivity, result.Status, result.KeyMembers, err)
	}
	// Output:
	// edge ok [beaver crab frog gull heron newt otter puffin seal] <nil>
	// triangle no_community [] <nil>
}

func ExampleEngine_Search_explain() {
	engine := openExample()
	defer engine.Close()

	result, err := engine.Search(context.Background(), query.Request{Nodes: []string{"bat"}, Explain: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	why := result.Explanation
	fmt.Printf("density %.2f, diameter %d\n", why.Density, why.Diameter)
	fmt.Println(why.Paths[0])
	// Output:
	// density 0.95, diameter 2
	// [bat moth dormouse robin hedgehog]
}

// An unknown node is a result, not an error.
func ExampleEngine_Search_unknownNode() {
	engine := openExample()
	defer engine.Close()

	result, err := engine.Search(context.Background(), query.Request{Nodes: []string{"hedghog"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, "- did you mean", result.Unknown[0].Candidates[0].ID)
	// Output: unknown_node - did you mean hedgehog
}

func ExampleEngine_Members() {
	engine := openExample()
	defer engine.Close()

	request, after := query.Request{Nodes: []string{"otter"}}, ""
	for {
		page, err := engine.Members(context.Background(), request, after, 4)
		if err != nil {
			fmt.Println(err)
			return
		}
		for _, member := range page.Members {
			fmt.Print("/", member.ID)
			after = member.ID
		}
		fmt.Println()
		if !page.More {
			return
		}
	}
	// Output:
	// /beaver/crab/frog/gull
	// /heron/newt/otter/puffin
	// /seal
}

func ExampleFromEdges() {
	ctx := context.Background()
	edges := [][2]string{{"ann", "bob"}, {"bob", "cy"}, {"cy", "ann"}, {"cy", "dee"}}

	engine, err := query.FromEdges(ctx, slices.Values(edges), query.EdgeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()
	result, err := engine.Search(ctx, query.Request{Nodes: []string{"dee"}})
	fmt.Println(result.KeyMembers, err)
	// Output: [ann bob cy] <nil>
}

func ExampleWriteIndex() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	edges := [][2]int{{10, 20}, {20, 30}, {30, 10}, {30, 40}}

	info, err := query.WriteIndex(context.Background(), filepath.Join(dir, "graph.cks"), slices.Values(edges), query.EdgeOptions{})
	fmt.Println(info.Nodes, "nodes,", info.Triangles, "triangle,", err)
	// Output: 4 nodes, 1 triangle, <nil>
}

func ExampleEngine_Top() {
	ctx := context.Background()
	edges := [][2]int{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 5}, {5, 6}, {6, 4}, {6, 7}, {7, 4}, {7, 5}}
	engine, err := query.FromEdges(ctx, slices.Values(edges), query.EdgeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()

	peaks, err := engine.Top(ctx, query.Request{}, 10)
	for _, peak := range peaks {
		fmt.Println(peak.KeyK, peak.KeyMembers, err)
	}
	// Output:
	// 4 [4 5 6 7] <nil>
	// 3 [1 2 3] <nil>
}
