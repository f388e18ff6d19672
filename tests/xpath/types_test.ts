import { assertXPath } from "../support.ts";

Deno.test("function, map and array tests follow the subtype rules", () =>
  assertXPath({
    "function($a as xs:decimal) as xs:integer { 1 } instance of function(xs:integer) as xs:decimal": "true",
    "function($a as xs:integer) as xs:integer { 1 } instance of function(xs:decimal) as xs:integer": "false",
    "map { 1: 'a' } instance of function(xs:integer) as xs:string?": "true",
    "map { 1: 'a' } instance of function(xs:integer) as xs:string": "false",
    "[1, 2] instance of function(xs:integer) as xs:integer": "true",
    "function($e as element(e, xs:anyType)) { 1 } instance of function(element(e)) as item()*": "false",
    "function($e as element(e, xs:anyType?)) { 1 } instance of function(element(e)) as item()*": "true",
    "function($e as attribute(*, xs:decimal)) { 1 } instance of function(attribute(a, xs:int)) as item()*": "true",
    "[(1, 2)] instance of array(xs:integer)": "false",
    "map {} instance of map(xs:date, node()+)": "true",
  }));

Deno.test("a record type lists the entries of a map", () =>
  assertXPath({
    "map { 'r': 1e0, 'i': 2e0 } instance of record(r as xs:double, i as xs:double)": "true",
    "map { 'r': 1 } instance of record(r, i)": "false",
    "map { 'r': 1 } instance of record(r, i?)": "true",
    "map { 'a b': 1, 'c': 2 } instance of record('a b')": "false",
    "map { 'a b': 1, 'c': 2 } instance of record('a b', *)": "true",
    "function($z as record(r as xs:double)) { $z?r instance of xs:double }(map { 'r': 1 })": "true",
    "function($z as record(r as xs:double)) { 0 }(map { 'r': 'x' })": "XPTY0004",
    "1 instance of record(a, 'a')": "XPST0003",
    "function($z as record('a b')) { map:size($z), $z?'a b' }(map { 'a b': 5, 'c': 2 })": "1 5",
  }, { version4: true }));

Deno.test("a choice type takes any alternative, and converts to the first that fits", () =>
  assertXPath({
    "(1, 'a') instance of (xs:string | xs:integer)+": "true",
    "('10:00:00' cast as (xs:date | xs:time)) instance of xs:time": "true",
    "(1 cast as (xs:string | xs:integer)) instance of xs:integer": "true",
    "'x' castable as (xs:date | xs:time), () castable as (xs:date | xs:time)?": "false true",
    "'x' cast as (xs:date | xs:time)": "FORG0001",
    "1.5 instance of (xs:string | xs:integer)": "false",
    "function($v as (xs:date | xs:time)) { $v instance of xs:time }(xs:untypedAtomic('10:00:00'))": "true",
    "function($v as (xs:date | xs:time)) { $v }(1)": "XPTY0004",
  }, { version4: true }));

Deno.test("the types of XPath 4.0 are errors in 3.1", () =>
  assertXPath({ "1 instance of record(a)": "XPST0003", "1 instance of (xs:date | xs:time)": "XPST0003" }));
