<order id="17">
  <line quantity="2" price="4.50">Tea</line>
  <line quantity="1" price="12.00">Teapot</line>
</order>
