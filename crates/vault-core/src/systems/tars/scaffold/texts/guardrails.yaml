# Regular expressions, in the syntax of Python. Text that matches a blocking one is not written.
block_patterns:
  - name: ssn
    pattern: '\b\d{3}-\d{2}-\d{4}\b'
    description: A US social security number
  - name: api_key
    pattern: '(?i)\bapi[ _-]?key\W{0,2}[:=][ \t]*\W?[A-Za-z0-9_-]{20,}'
    description: An API key that is named as one
  - name: bearer_token
    pattern: '\b[Bb]earer +[A-Za-z0-9_.~+/-]{24,}=*'
    description: A bearer token
  - name: jwt
    pattern: '\beyJ[A-Za-z0-9_-]{8,}\.eyJ[A-Za-z0-9_-]{8,}\.[A-Za-z0-9_-]{8,}'
    description: A JSON web token
  - name: private_key
    pattern: '-{5}BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-{5}'
    description: A private key
  - name: password_assignment
    pattern: '(?i)\bpassw(?:or)?d[ \t]*[:=][ \t]*[^\s\[]{6,}'
    description: A password that is written out
  - name: connection_string
    pattern: '\b[a-z][a-z0-9+]{1,20}://[A-Za-z0-9_.%-]+:[^\s@/]{3,}@'
    description: A password in an address
  - name: aws_key
    pattern: '\bA[KS]IA[0-9A-Z]{16}\b'
    description: An AWS access key
  - name: slack_bot_token
    pattern: '\bxox[abp]-\d[A-Za-z0-9_-]{15,}'
    description: A Slack token
  - name: github_pat
    pattern: '\b(?:gh[pousr]_[A-Za-z0-9]{30,}|github_pat_[A-Za-z0-9_]{50,})'
    description: A GitHub token
  - name: stripe_secret
    pattern: '\b[sr]k_(?:live|test)_[A-Za-z0-9]{16,}'
    description: A secret Stripe key
  - name: stripe_publishable
    pattern: '\bpk_(?:live|test)_[A-Za-z0-9]{16,}'
    description: A publishable Stripe key
  - name: stripe_webhook
    pattern: '\bwhsec_[A-Za-z0-9]{24,}'
    description: A Stripe webhook secret
  - name: twilio_account_sid
    pattern: '\bAC[0-9a-f]{32}\b'
    description: A Twilio account id
  - name: twilio_api_key
    pattern: '\bSK[0-9a-f]{32}\b'
    description: A Twilio key
  - name: sendgrid_api_key
    pattern: '\bSG\.[A-Za-z0-9_-]{20,}\.[A-Za-z0-9_-]{30,}'
    description: A SendGrid key
  - name: google_api_key
    pattern: '\bAIza[A-Za-z0-9_-]{35}'
    description: A Google key
  - name: openai_api_key
    pattern: '\bsk-(?:(?:proj|svcacct)-[A-Za-z0-9_-]{24,}|[A-Za-z0-9]{32,})'
    description: An OpenAI key
  - name: anthropic_api_key
    pattern: '\bsk-ant-[A-Za-z0-9_-]{24,}'
    description: An Anthropic key

warn_patterns:
  - name: date_of_birth
    pattern: '(?i)\b(?:date of birth|dob|born on)\b[ \t:]*\w[A-Za-z0-9_ ,./-]{3,14}\d'
    description: A date of birth
  - name: salary
    pattern: '(?i)\b(?:salary|base pay|compensation)\b[^\n.]{0,30}?\d[\d,.]*k?'
    description: An amount of pay
  - name: pip
    pattern: '\bPIP\b|(?i:\bperformance improvement plan\b)'
    description: A performance plan
  - name: termination
    pattern: '(?i)\b(?:(?:was|were|be|being) (?:fired|dismissed|laid off)|termination of employment)\b'
    description: The end of a job
  - name: diagnosis
    pattern: '(?i)\b(?:diagnosed with|medical (?:diagnosis|leave|condition))\b'
    description: A medical matter
  - name: lawsuit
    pattern: '(?i)\b(?:lawsuit|litigation|legal action)\b'
    description: A legal dispute

negative_sentiment_patterns:
  - pattern: '(?i)\b(?:underperform\w*|unreliable|lazy|slow to)\b'
    category: performance
  - pattern: '(?i)\b(?:political|obstructi(?:ve|onist)|untrustworthy)\b'
    category: political
  - pattern: '(?i)\b(?:hostile|abrasive|passive.aggressive|difficult to work with)\b'
    category: interpersonal
  - pattern: '(?i)\b(?:incompetent|disorgani[sz]ed|careless)\b'
    category: competence
  - pattern: '(?i)\b(?:inflexible|stubborn|resistant)\b'
    category: adaptability
