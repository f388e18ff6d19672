<?xml version="1.0" encoding="UTF-8"?>
<invoice number="2026-017">
  <line product="Jute twine" group="Garden" quantity="3" price="4.10"/>
  <line product="Sack" group="Storage" quantity="12" price="1.35"/>
  <line product="Plant ties" group="Garden" quantity="2" price="2.80"/>
  <line product="Basket" group="Storage" quantity="1" price="on request"/>
</invoice>
