<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
  <ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>
  <pattern>
    <rule context="/*">
      <assert id="order" test="self::order[line]">The document must be an order with at least one line.</assert>
    </rule>
    <rule context="line">
      <assert id="quantity" test="@quantity castable as xs:positiveInteger">The quantity of <value-of select="."/> must be a whole number from 1 up.</assert>
      <assert id="price" test="number(@price) ge 0">The price of <value-of select="."/> must be a number from 0 up.</assert>
    </rule>
  </pattern>
</schema>
