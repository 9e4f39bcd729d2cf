package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// registry is the part of vk.xml that the binding needs.
type registry struct {
	Types      []*typeDef   `xml:"types>type"`
	Groups     []*enumGroup `xml:"enums"`
	Commands   []*command   `xml:"commands>command"`
	Features   []*feature   `xml:"feature"`
	Extensions []*feature   `xml:"extensions>extension"`
}

// apis is an "api" attribute. Newer registries also describe Vulkan SC.
type apis string

func (a apis) vulkan() bool {
	return a == "" || slices.Contains(strings.Split(string(a), ","), "vulkan")
}

type typeDef struct {
	API       apis    `xml:"api,attr"`
	Category  string  `xml:"category,attr"`
	NameAttr  string  `xml:"name,attr"`
	NameElem  string  `xml:"name"`
	Alias     string  `xml:"alias,attr"`
	Requires  string  `xml:"requires,attr"`
	BitValues string  `xml:"bitvalues,attr"`
	Extends   string  `xml:"structextends,attr"`
	Base      string  `xml:"type"`
	Members   []*decl `xml:"member"`
	Text      string  `xml:",chardata"`
}

func (t *typeDef) name() string { return t.NameAttr + t.NameElem }

// bits names the enumeration that holds a bitmask's bits, if it has any.
func (t *typeDef) bits() string { return t.Requires + t.BitValues }

// decl is a C declaration: a member, a parameter, or a command's name and result.
type decl struct {
	API    apis   `xml:"api,attr"`
	Values string `xml:"values,attr"`
	Len    string `xml:"len,attr"`
	Type   string `xml:"type"`
	Name   string `xml:"name"`
	Bound  string `xml:"enum"`
	Text   string `xml:",chardata"`
}

func (d *decl) pointers() int { return strings.Count(d.Text, "*") }

var dimension = regexp.MustCompile(`\[(\d*)\]`)

// dimensions returns an array's bounds, as numbers or names of constants.
func (d *decl) dimensions() []string {
	var bounds []string
	for _, m := range dimension.FindAllStringSubmatch(d.Text, -1) {
		if m[1] == "" {
			m[1] = d.Bound
		}
		bounds = append(bounds, m[1])
	}
	return bounds
}

type enumGroup struct {
	Name  string  `xml:"name,attr"`
	Enums []*enum `xml:"enum"`
}

type enum struct {
	API        apis   `xml:"api,attr"`
	Name       string `xml:"name,attr"`
	Value      string `xml:"value,attr"`
	BitPos     string `xml:"bitpos,attr"`
	Alias      string `xml:"alias,attr"`
	Extends    string `xml:"extends,attr"`
	Offset     *int   `xml:"offset,attr"`
	ExtNumber  int    `xml:"extnumber,attr"`
	Dir        string `xml:"dir,attr"`
	Deprecated string `xml:"deprecated,attr"`
	Comment    string `xml:"comment,attr"`
}

type command struct {
	API    apis    `xml:"api,attr"`
	Name   string  `xml:"name,attr"`
	Alias  string  `xml:"alias,attr"`
	Proto  decl    `xml:"proto"`
	Params []*decl `xml:"param"`
}

// feature is a core version or an extension.
type feature struct {
	API      apis           `xml:"api,attr"`
	Name     string         `xml:"name,attr"`
	Number   string         `xml:"number,attr"`
	Type     string         `xml:"type,attr"`
	Requires []*requirement `xml:"require"`
}

type requirement struct {
	API       apis    `xml:"api,attr"`
	Extension string  `xml:"extension,attr"`
	Depends   string  `xml:"depends,attr"`
	Types     []named `xml:"type"`
	Enums     []*enum `xml:"enum"`
	Commands  []named `xml:"command"`
}

type named struct {
	Name string `xml:"name,attr"`
}

func readRegistry(path string) (*registry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w (Debian has the registry in libvulkan-dev)", err)
	}
	var reg registry
	if err := xml.Unmarshal(data, &reg); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	reg.dropOtherAPIs()
	return &reg, nil
}

func (r *registry) dropOtherAPIs() {
	otherDecl := func(d *decl) bool { return !d.API.vulkan() }
	r.Types = slices.DeleteFunc(r.Types, func(t *typeDef) bool { return !t.API.vulkan() })
	for _, t := range r.Types {
		t.Members = slices.DeleteFunc(t.Members, otherDecl)
	}
	r.Commands = slices.DeleteFunc(r.Commands, func(c *command) bool { return !c.API.vulkan() })
	for _, c := range r.Commands {
		c.Params = slices.DeleteFunc(c.Params, otherDecl)
	}
	r.Features = slices.DeleteFunc(r.Features, func(f *feature) bool { return !f.API.vulkan() })
}
