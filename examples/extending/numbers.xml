<r top="2"><n>4</n><m>99</m><n>0</n><n>6</n><a href="https://example.org/x"/><a href="?"/></r>
