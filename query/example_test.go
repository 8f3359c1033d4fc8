package query_test

import (
	"context"
	"fmt"
	"log"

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
