<p:Response xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol" xmlns="urn:oasis:names:tc:SAML:2.0:assertion"
    xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ID="r1" InResponseTo="q1" Version="2.0"
    IssueInstant="2024-05-01T09:00:00Z" Destination="urn:example:service">
  <Issuer>urn:example:provider</Issuer>
  <p:Status><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></p:Status>
  <Assertion ID="a1" Version="2.0" IssueInstant="2024-05-01T09:00:00Z">
    <Issuer>urn:example:provider</Issuer>
    <ds:Signature>
      <ds:SignedInfo>
        <ds:CanonicalizationMethod Algorithm="urn:example:c14n"/>
        <ds:SignatureMethod Algorithm="urn:example:hmac"><ds:HMACOutputLength>128</ds:HMACOutputLength></ds:SignatureMethod>
        <ds:Reference URI="#a1"><ds:DigestMethod Algorithm="urn:example:sha"/><ds:DigestValue>AAECAw==</ds:DigestValue></ds:Reference>
      </ds:SignedInfo>
      <ds:SignatureValue>BAUGBwgJ</ds:SignatureValue>
      <ds:KeyInfo><ds:KeyName>main</ds:KeyName></ds:KeyInfo>
    </ds:Signature>
    <Subject>
      <NameID Format="urn:oasis:names:tc:SAML:2.0:nameid-format:transient">u17</NameID>
      <SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:bearer">
        <SubjectConfirmationData InResponseTo="q1" NotOnOrAfter="2024-05-01T09:05:00Z"/>
      </SubjectConfirmation>
    </Subject>
    <Conditions NotBefore="2024-05-01T08:55:00Z">
      <AudienceRestriction><Audience>urn:example:service</Audience></AudienceRestriction>
      <ProxyRestriction Count="2"/>
    </Conditions>
    <AuthnStatement AuthnInstant="2024-05-01T09:00:00Z">
      <AuthnContext><AuthnContextClassRef>urn:example:password</AuthnContextClassRef></AuthnContext>
    </AuthnStatement>
    <AuthzDecisionStatement Resource="urn:example:file" Decision="Permit"><Action Namespace="urn:example:acts">Read</Action></AuthzDecisionStatement>
    <AttributeStatement>
      <Attribute Name="level"><AttributeValue xsi:type="xs:integer">3</AttributeValue><AttributeValue xsi:nil="true"/></Attribute>
    </AttributeStatement>
  </Assertion>
</p:Response>
