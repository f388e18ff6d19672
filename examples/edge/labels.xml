<labels>
  <set language="en"><order>Order</order><total>Total</total></set>
  <set language="de"><order>Bestellung</order><total>Summe</total></set>
</labels>
