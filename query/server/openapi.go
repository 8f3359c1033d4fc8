package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
	"github.com/cks-graph/cks/store"
)

// describe answers with the OpenAPI document.
func describe(x *exchange) error {
	document, err := openAPI()
	x.body = append(x.body, document...)
	x.setDocumentType("application/json")
	return err
}

// results is the form of what appendResults writes.
type results struct {
	Build   string         `json:"build"`
	Results []query.Result `json:"results"`
}

// openAPI fills the places that openapi.json marks with @, from the tables of
// options and fields and from the types that the routes write.
var openAPI = sync.OnceValues(func() (string, error) {
	all := schemas{}
	all.define("Results", reflect.TypeFor[results](), "")
	all.define("CommunityPage", reflect.TypeFor[communityPage](), "")
	all.define("Members", reflect.TypeFor[memberList](), "")
	all.define("Attribute", reflect.TypeFor[query.Attribute](), "")
	all.define("Nodes", reflect.TypeFor[nodeList](), "")
	all.define("Info", reflect.TypeFor[served](), "")
	all.define("Error", reflect.TypeFor[failure](), "")
	outline, err := assets.ReadFile("openapi.json")
	document := string(outline)
	fill := func(place string) func([]byte, error) {
		return func(text []byte, failed error) {
			document, err = strings.ReplaceAll(document, `"@`+place+`"`, string(text)), errors.Join(err, failed)
		}
	}
	fill("schemas")(json.MarshalIndent(all, "    ", "  "))
	for place, options := range map[string][]*option.Option{
		"search": searchParameters, "community": communityParameters, "members": membersParameters,
		"map": mapParameters, "nodes": nodesParameters, "attribute": attributeParameters,
	} {
		fill(place)(json.MarshalIndent(parametersOf(options), "        ", "  "))
	}
	return document, err
})

type schema struct {
	Ref         string             `json:"$ref,omitempty"`
	Type        string             `json:"type,omitempty"`
	Format      string             `json:"format,omitempty"`
	Description string             `json:"description,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Minimum     *int               `json:"minimum,omitempty"`
	Maximum     int                `json:"maximum,omitempty"`
	MaxItems    int                `json:"maxItems,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	OneOf       []schema           `json:"oneOf,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Others      json.RawMessage    `json:"additionalProperties,omitempty"`
}

type parameter struct {
	Name        string `json:"name"`
	In          string `json:"in"`
	Description string `json:"description"`
	Schema      schema `json:"schema"`
}

// parametersOf gives defaults in words only, since a client that sent the default
// of a walk with another method would be refused.
func parametersOf(options []*option.Option) (parameters []parameter) {
	for _, o := range options {
		s := schema{Type: "string", Enum: o.Choices}
		switch o.Kind {
		case option.Switch:
			s.Type = "boolean"
		case option.Texts:
			s = schema{Type: "array", Items: &schema{Type: "string"}, MaxItems: o.Served}
		case option.Integer, option.Number:
			s = schema{Type: "integer", Minimum: &o.Least, Maximum: cmp.Or(o.Served, o.Most)}
			if o.Unbounded {
				s.Minimum = nil
			}
			if o.Kind == option.Number {
				s.Type = "number"
			}
		}
		parameters = append(parameters, parameter{o.Name, "query", o.Describe(), s})
	}
	return parameters
}

// schemas holds the schema of each struct, by name.
type schemas map[string]*schema

// define adds a struct, whose members' paths in a result start with prefix.
func (all schemas) define(name string, t reflect.Type, prefix string) *schema {
	object := &schema{Type: "object", Properties: map[string]*schema{}, Others: []byte("false")}
	for _, m := range fields.Members(t) {
		if fields.Element(m.Type) == reflect.TypeFor[query.Subgraph]() {
			continue // only Go has it
		}
		s := all.of(m.Type, prefix+m.Key+".")
		if row := fields.Named(prefix + m.Key); s.Ref == "" {
			s.Description, s.Enum = cmp.Or(m.Help, row.Help), row.Values
		}
		if object.Properties[m.Key] = s; !m.Optional {
			object.Required = append(object.Required, m.Key)
		}
	}
	all[name] = object
	return &schema{Ref: "#/components/schemas/" + name}
}

func (all schemas) of(t reflect.Type, prefix string) *schema {
	switch t {
	case reflect.TypeFor[time.Time]():
		return &schema{Type: "string", Format: "date-time"}
	case reflect.TypeFor[store.Histogram]():
		return &schema{Type: "object", Others: []byte(`{"type": "integer"}`)}
	case reflect.TypeFor[query.Value]():
		return &schema{OneOf: []schema{{Type: "string"}, {Type: "number"}}}
	case reflect.TypeFor[query.Result]():
		prefix = ""
	}
	switch t.Kind() {
	case reflect.Pointer:
		return all.of(t.Elem(), prefix)
	case reflect.Struct:
		return all.define(t.Name(), t, prefix)
	case reflect.Slice:
		return &schema{Type: "array", Items: all.of(t.Elem(), prefix)}
	case reflect.Map:
		values, _ := json.Marshal(all.of(t.Elem(), prefix)) // which is of plain types
		return &schema{Type: "object", Others: values}
	}
	return &schema{Type: cmp.Or(jsonTypes[t.Kind()], "integer")}
}

var jsonTypes = map[reflect.Kind]string{reflect.String: "string", reflect.Bool: "boolean", reflect.Float64: "number"}
