<menu xmlns="http://example.org/menu">
  <dish vegan="yes"><name>Soup</name><price>5</price></dish>
  <dish><name>Fish</name><price>12,50</price></dish>
</menu>
